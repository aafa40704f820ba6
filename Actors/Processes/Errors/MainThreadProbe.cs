using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Errors;

/// <summary>
/// Asks a process's Binder end about its main looper. That end answers while the looper is stuck, from any node.
/// </summary>
internal static class MainThreadProbe
{
    private const string NoAnswer = "The process did not say what its main looper was doing";

    /// <summary>Null if the process has died, or does not answer in time.</summary>
    public static async Task<MainThreadState?> AskAsync(BinderThread thread, AppProcess process)
    {
        var answer = new TaskCompletionSource<MainThreadState?>();
        using var limit = thread.After(
            thread.Process.Kernel.Settings.GetTimeSpan("processes.anr-report-timeout"), () => answer.TrySetResult(null));
        thread.Detach(CallAsync());
        return await answer.Task;

        async Task CallAsync()
        {
            try
            {
                answer.TrySetResult(await thread.Process.ProxyOf<IProcessControl>(process.Thread).DescribeMainThreadAsync());
            }
            catch (RemoteException)
            {
                answer.TrySetResult(null);
            }
        }
    }

    public static IEnumerable<string> Lines(MainThreadState? state) => state is null ? [NoAnswer] :
    [
        state.Running is null ? "Main looper was idle" : $"Main looper was running: {state.Running}",
        .. state.Waiting.Select(message => $"Waiting behind it: {message}"),
        .. state.WaitingCount > state.Waiting.Length ? [$"Waiting behind it: {state.WaitingCount - state.Waiting.Length} more"]
            : state.WaitingCount == 0 ? ["Nothing waited behind it"]
            : Array.Empty<string>(),
    ];
}
