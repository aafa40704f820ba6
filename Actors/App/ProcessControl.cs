using System.Globalization;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

public partial class Application
{
    /// <summary>The system asks the process to give memory back, or its UI is no longer shown.</summary>
    protected internal virtual Task OnTrimMemoryAsync(TrimMemoryLevel level) => Task.CompletedTask;
}

internal sealed partial class ApplicationThread : IProcessControl
{
    public void ScheduleTrimMemory(TrimMemoryLevel level) =>
        Main.Post(MainMessage.TrimMemory, level, () => Main.TrimMemoryAsync(level));

    public void InduceCrash(string message) =>
        Main.Post(MainMessage.ScheduleCrash, message, () => throw new RemoteServiceException(message));

    public Task<MainThreadState> DescribeMainThreadAsync() => Task.FromResult(Main.Describe());
}

internal sealed partial class ActivityThread
{
    private const int MessagesReported = 20;
    private const int MaxSubject = 200;

    public static string TrimMemoryText(TrimMemoryLevel level) => $"onTrimMemory {ConstantName.Of(level)}";

    public async Task TrimMemoryAsync(TrimMemoryLevel level)
    {
        foreach (var application in Applications)
        {
            if (application.Package.Info.Code.IsEmpty)
                Log.Debug("StandIn", $"{application.PackageName} {TrimMemoryText(level)}");
            await application.OnTrimMemoryAsync(level);
        }
        foreach (var activity in Activities.All.Where(activity => !activity.IsFinishing).ToArray())
            await activity.OnTrimMemoryAsync(level);
        foreach (var service in Services.All)
            await service.OnTrimMemoryAsync(level);
        foreach (var provider in Providers.All)
            await provider.OnTrimMemoryAsync(level);
    }

    /// <summary>Safe on any thread.</summary>
    public MainThreadState Describe()
    {
        var (now, running) = (Looper.Clock.Uptime.Ticks, Looper.Running);
        var due = Array.FindAll(Looper.Mailbox.Snapshot(), message => message.When <= now);
        var isResuming = due.Append(running).Any(message => message?.Obj is ClientTransaction { Target: LifecycleState.Resumed });
        string[] waiting = [.. due.Take(MessagesReported).Select(message => Describe(message, now))];
        return new MainThreadState(running is null ? null : Describe(running, now), waiting, due.Length, isResuming);
    }

    /// <summary>An app's own objects are left out: their ToString is app code, which could block the Binder end.</summary>
    private string Describe(Message message, long now)
    {
        var what = message switch
        {
            { Target: null } => "a sync barrier",
            { Obj: AppCommand.Block(var duration) } => $"app block {Seconds(duration.Ticks)}",
            { Obj: ContentCommand content } => $"app content {content.Action.ToString().ToLowerInvariant()} {content.Uri}",
            { Obj: AppCommand command } => $"the shell's app command ({command.GetType().Name})",
            _ when message.Target == _handler => $"{ConstantName.Of((MainMessage)message.What)} {message.Obj}".TrimEnd(),
            { Callback.Method: var method } => $"callback {method.DeclaringType}.{method.Name}",
            _ => $"what={message.What} for {message.Target.GetType()}",
        };
        what = what.Length > MaxSubject ? what[..MaxSubject] + "..." : what;
        return message.When < 0 ? what : $"{what} (due {Seconds(now - message.When)} ago)";

        static string Seconds(long ticks) =>
            string.Create(CultureInfo.InvariantCulture, $"{new TimeSpan(ticks).TotalSeconds:0.###}s");
    }
}

/// <summary>The system has told the app to crash.</summary>
internal sealed class RemoteServiceException(string message) : Exception(message);
