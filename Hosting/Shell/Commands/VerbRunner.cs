using System.Security;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>
/// Runs one session's verbs. On the virtual clock, a verb that is still waiting once the device has settled can only be waiting
/// for time. The session goes on, and the verb's remaining output follows the command that ends its wait.
/// </summary>
internal sealed class VerbRunner(AndroidDevice device, ShellOptions options)
{
    private readonly List<(Call Call, Task Work)> _waiting = [];

    public AndroidDevice Device => device;

    public ShellOptions Options => options;

    /// <summary>The session's earlier commands that still wait for time to pass.</summary>
    public string[] Waiting
    {
        get
        {
            lock (_waiting)
                return [.. _waiting.Where(entry => !entry.Work.IsCompleted).Select(entry => entry.Call.Verb.Words)];
        }
    }

    public async Task<int> RunAsync(Verb verb, IEnumerable<string> arguments, CommandContext context)
    {
        var call = new Call(this, verb, arguments, context);
        device.Tracing.BeginAction(() => string.Join(' ', [verb.Words, .. arguments]));
        try
        {
            // A node may have been lost since the last command, and system_server with it.
            if (!device.HasVirtualClock)
                await SettleAsync(context.Cancellation).ConfigureAwait(false);
            if (StorageReport.Update(device))
                await SettleAsync(context.Cancellation).ConfigureAwait(false);
            await (verb.OnHost ? verb.Run(call) : StepAsync(call, verb.Run)).ConfigureAwait(false);
            return call.ExitCode;
        }
        catch (Exception exception) when (Explain(call, exception) is { } failure)
        {
            throw failure;
        }
        finally
        {
            await call.FlushAsync(context).ConfigureAwait(false);
            await FlushFinishedAsync(context).ConfigureAwait(false);
        }
    }

    public Task<bool> SettleAsync(CancellationToken cancellation = default) =>
        (options.Settle ?? device.SettleAsync)(cancellation);

    public async Task StepAsync(Call call, Func<Call, Task> work)
    {
        var running = device.Shell.RunAsync(async _ =>
        {
            await work(call);
            return true;
        });
        if (!device.HasVirtualClock)
            await running.WaitAsync(call.Context.Cancellation).ConfigureAwait(false);
        if (!await SettleAsync().ConfigureAwait(false))
            call.Warn($"{call.Verb.Words}: the device has not settled, "
                + "since an app is still running or blocking its thread. Going on.");
        if (running.IsCompleted)
        {
            await running.ConfigureAwait(false);
            return;
        }
        call.Warn($"{call.Verb.Words}: waiting for a busy app. It goes on as the clock advances.");
        lock (_waiting)
            _waiting.Add((call, running));
    }

    /// <summary>The device's refusals, as the shell prints them. Null for what is not one.</summary>
    private static ShellException? Explain(Call call, Exception exception) => exception switch
    {
        SecurityException => new ShellException($"Security exception: {exception.Message}", 255),
        DeadObjectException => call.Error($"{exception.Message}. If that was system_server, the runtime is restarting."),
        RemoteException or ArgumentException or InvalidOperationException or NotSupportedException or DeviceException =>
            call.Error(exception.Message),
        _ => null,
    };

    private async Task FlushFinishedAsync(CommandContext context)
    {
        List<(Call Call, Task Work)> finished;
        lock (_waiting)
        {
            finished = _waiting.FindAll(entry => entry.Work.IsCompleted);
            _waiting.RemoveAll(finished.Contains);
        }
        foreach (var (call, work) in finished)
        {
            if (work.Exception?.InnerException is { } exception)
                call.Warn((Explain(call, exception) ?? exception).Message);
            await call.FlushAsync(context).ConfigureAwait(false);
        }
    }
}
