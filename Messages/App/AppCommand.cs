using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.App;

/// <summary>What the shell's <c>app</c> command has an activity do, as if its own code did it.</summary>
internal abstract record AppCommand : IParcelable
{
    /// <summary>A request code below 0 asks for no result.</summary>
    internal sealed record Start(Intent Intent, int RequestCode, bool ThenFinish) : AppCommand;

    internal sealed record Finish(int? ResultCode) : AppCommand;

    internal sealed record FinishAffinity : AppCommand;

    internal sealed record Recreate : AppCommand;

    internal sealed record Block(TimeSpan Duration) : AppCommand;

    internal sealed record Throw : AppCommand;

    internal sealed record Click(string Target) : AppCommand;

    /// <summary>Returns what the activity shows.</summary>
    internal sealed record Draw : AppCommand;

    /// <summary>
    /// Returns the instance's <see cref="LifecycleState"/>, which must agree with the system's view once settled.
    /// </summary>
    internal sealed record ReportState : AppCommand;
}
