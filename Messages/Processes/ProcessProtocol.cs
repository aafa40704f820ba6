using Akka.Actor;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Messages.Processes;

/// <summary>Names a process across its lives: at most one process with this key runs at a time.</summary>
internal sealed record ProcessKey(string Name, int Uid)
{
    public static ProcessKey System { get; } = new("system", Uids.System);

    public override string ToString() => $"{Name}/{Uids.Format(Uid)}";
}

/// <summary>One life of a process that has attached.</summary>
/// <param name="Key">Its name and uid.</param>
/// <param name="Pid">Its pid.</param>
/// <param name="StartSequence">Different for each life, so that news of an earlier one changes nothing.</param>
/// <param name="Package">The package that it was started for.</param>
/// <param name="Thread">Serves the interfaces by which the system calls the app.</param>
internal sealed record AppProcess(ProcessKey Key, int Pid, long StartSequence, string Package, IActorRef Thread) : IParcelable
{
    public override string ToString() => $"ProcessRecord{{{RecordHash.Of(StartSequence):x} {Pid}:{Key}}}";
}

/// <summary>
/// Asks the activity manager for a process, unless it runs or is starting. Subscribers then hear
/// <see cref="ProcessAttached"/> or <see cref="ProcessStartFailed"/>.
/// </summary>
/// <param name="Key">Its name and uid.</param>
/// <param name="Package">The package to bind it to.</param>
/// <param name="HostingType">What it is for, as the log has it: <c>activity</c>, <c>service</c>, ...</param>
/// <param name="Component">The component that it is for.</param>
internal sealed record StartProcess(ProcessKey Key, InstalledPackage Package, string HostingType, ComponentName? Component)
{
    /// <summary>The user did not ask for it, so a process that is marked bad is not started.</summary>
    public bool FromBackground { get; init; }
}

/// <summary>Asks the activity manager to kill this life of a process.</summary>
internal sealed record KillProcess(AppProcess Process, string Reason);

/// <summary>
/// Asks the activity manager to kill every process of a uid. Unlike after a force stop, its components may come back.
/// </summary>
internal sealed record KillUid(int Uid, string Reason);

/// <summary>Asks the activity manager for a force stop. The sender sees to the package's stopped state.</summary>
internal sealed record ForceStopPackage(InstalledPackage Package, string Reason);

/// <summary>
/// News from the activity manager. Its subscribers hear it one after another, in the order in which they were started.
/// </summary>
internal interface IProcessEvent;

/// <summary>The process has been sent bindApplication, and takes components from now on.</summary>
internal sealed record ProcessAttached(AppProcess Process) : IProcessEvent;

/// <summary>No process came of a <see cref="StartProcess"/>. What waited for it is to be given up.</summary>
internal sealed record ProcessStartFailed(ProcessKey Key, string Cause) : IProcessEvent;

/// <summary>Comes before the <see cref="ProcessDied"/> of a process that threw.</summary>
/// <param name="Process">The process.</param>
/// <param name="TooOften">It crashed a short while ago too.</param>
internal sealed record ProcessCrashed(AppProcess Process, bool TooOften) : IProcessEvent;

/// <summary>The adj is the last that it had.</summary>
internal sealed record ProcessDied(AppProcess Process, string Cause) : IProcessEvent
{
    public int? Adj { get; init; }
}

/// <summary>Comes before the deaths of the package's processes. Nothing of the package is to come back by itself.</summary>
internal sealed record PackageForceStopped(string Package, int Uid, string Reason) : IProcessEvent
{
    // Android's reasons, as the log has them.
    public const string Removed = "pkg removed";
    public const string Replaced = "installPackageLI";
    public const string Disabled = "pkg changed";
    public const string UserStopped = "finish user";

    /// <summary>The user asked for it. An update or a change of state only ends what runs.</summary>
    public bool StaysStopped => Reason is not (Replaced or Disabled);
}

/// <summary>
/// Passes through all subscribers, who need do nothing, and comes back as <see cref="RollCalled"/> behind every claim and link
/// that they had sent. Only then does the activity manager believe that a process is empty.
/// </summary>
internal sealed record RollCall(long StartSequence) : IProcessEvent;

internal sealed record RollCalled(long StartSequence);

/// <summary>Replaces the explanation that <c>why</c> prints, or with <paramref name="Append"/> adds to it.</summary>
internal sealed record Explained(ImmutableArray<string> Lines, bool Append = false)
{
    /// <summary>
    /// What the lines are about. If given, they are added only to that story, and do not begin it a second time.
    /// </summary>
    public string? Story { get; init; }

    /// <summary>The story to which each service adds what a process's death meant for it.</summary>
    public static string DeathOf(AppProcess process) => $"death {process.StartSequence}";

    /// <summary>Begins that story unless another service has, and adds to it.</summary>
    public static Explained[] Death(AppProcess process, string cause, IEnumerable<string> consequences) =>
    [
        new([$"Process {process.Key.Name} (pid {process.Pid}) died: {cause}"]) { Story = DeathOf(process) },
        new([.. consequences], Append: true) { Story = DeathOf(process) },
    ];
}

/// <summary>Stands in for Java's identity hash, which Android's logs use to tell records apart.</summary>
internal static class RecordHash
{
    /// <summary>An odd multiplier gives different numbers different hashes.</summary>
    public static int Of(long number) => (int)(number * 0x9E3779B1 & 0xFFFFFFF);
}

/// <summary>A process's node is leaving. The activity manager has its activities save their state, and then kills it.</summary>
internal sealed record EvacuateProcess(ProcessKey Key, int Pid);

/// <summary>
/// The activity task manager's part in <see cref="EvacuateProcess"/>. It answers with <see cref="KillProcess"/>.
/// </summary>
internal sealed record ProcessEvacuating(AppProcess Process) : IProcessEvent;
