using Microsoft.CodeAnalysis;
using QepDsl.Generators.Model;

namespace QepDsl.Generators.Diagnostics;

internal static class Failures
{
    /// <summary>An exception as a diagnostic, since one that escaped would switch the generator off for the whole project.</summary>
    public static Diagnostic Describe(Exception failure, string subject, Location? location) => failure is LimitException or InsufficientExecutionStackException
        ? Diagnostic.Create(Rules.TooLarge, location, subject)
        : Diagnostic.Create(Rules.InternalError, location, subject, $"{failure.GetType().Name}: {failure.Message} {string.Join(" ", failure.StackTrace?.Split('\n').Take(3).Select(frame => frame.Split('(')[0].Trim()) ?? [])}");
}
