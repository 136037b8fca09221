using System.Globalization;
using System.Runtime.ExceptionServices;

namespace QepDsl.Generators;

/// <summary>
/// Runs work on a thread of its own. Its stack has room for recursion over the deepest formula allowed, which the
/// compiler's has not, and its culture is the same on every machine.
/// </summary>
internal static class DeepStack
{
    private const int Bytes = 256 << 20;

    public static T Run<T>(Func<T> work)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        int bytes = IntPtr.Size == 4 ? Bytes / 4 : Bytes;
        Thread thread = new(Work, bytes) { IsBackground = true, CurrentCulture = CultureInfo.InvariantCulture };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
