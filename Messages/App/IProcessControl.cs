using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Messages.App;

/// <summary>The activity manager's calls that concern an app's process as a whole.</summary>
[BinderInterface("android.app.IApplicationThread/process")]
internal interface IProcessControl
{
    void ScheduleTrimMemory(TrimMemoryLevel level);

    /// <summary>Has the main looper throw.</summary>
    void InduceCrash(string message);

    /// <summary>Answers at once, however busy the main looper is.</summary>
    Task<MainThreadState> DescribeMainThreadAsync();

    /// <summary>For the audit.</summary>
    Task<Blob<AppHoldings>> DescribeHoldingsAsync();
}

/// <summary>What a main looper is doing.</summary>
/// <param name="Running">The message that holds it; null if it is idle.</param>
/// <param name="Waiting">The first of the messages that are due.</param>
/// <param name="WaitingCount">How many are due.</param>
/// <param name="IsResuming">An activity has been told to resume and has not got there, so it has no window yet.</param>
internal sealed record MainThreadState(string? Running, string[] Waiting, int WaitingCount, bool IsResuming) : IParcelable;
