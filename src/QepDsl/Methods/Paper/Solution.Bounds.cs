namespace QepDsl;

public sealed partial class Solution
{
    /// <summary>The constants and bounds of <see cref="Algorithm2"/>; null unless that method ran.</summary>
    public Algorithm2Bounds? Bounds => MethodReport as Algorithm2Bounds;
}
