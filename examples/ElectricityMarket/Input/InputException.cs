namespace ElectricityMarket.Input;

/// <summary>A fault in what the user gave, with a message of one line.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public InputException(int row, string column, FormattableString cause)
        : this($"row {row}, column {column}: {FormattableString.Invariant(cause)}")
    {
    }
}
