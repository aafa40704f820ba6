using Akka.Actor;

namespace AndroidActors.Actors.Boot.Init;

/// <summary>What follows when a service's process ends.</summary>
internal enum AfterExit { Stay, Restart, Bootloader }

/// <summary>What init remembers of a service, and its rule for an exit.</summary>
internal sealed class InitService(RcService definition, RcProgram program)
{
    public const int CriticalExits = 4;
    private static readonly TimeSpan CriticalWindow = TimeSpan.FromMinutes(4);

    private TimeSpan? _firstExit;
    private int _exits;

    public RcService Definition => definition;

    public string Name => definition.Name;

    public RcProgram Program => program;

    public bool IsZygote => program is RcProgram.Zygote or RcProgram.SecondaryZygote;

    /// <summary>Its process, until that has ended.</summary>
    public IActorRef? Actor { get; set; }

    /// <summary>Set while it waits for its restart period to pass.</summary>
    public IDisposable? Restart { get; set; }

    public TimeSpan StartedAt { get; set; }

    /// <summary>class_start passes it by.</summary>
    public bool Disabled { get; set; } = definition.Disabled;

    /// <summary>Its <c>disabled</c> option, until <c>enable</c> lifts it.</summary>
    public bool DisabledByScript { get; set; } = definition.Disabled;

    /// <summary>Its class was started while it was disabled, so <c>enable</c> starts it.</summary>
    public bool StartWhenEnabled { get; set; }

    /// <summary>What was asked of it since it last started: to stay down, or to restart.</summary>
    public AfterExit? Asked { get; set; }

    /// <summary>The value of <c>init.svc.NAME</c>.</summary>
    public string State =>
        Actor is not null ? Asked is null ? "running" : "stopping" : Restart is not null ? "restarting" : "stopped";

    public AfterExit OnExit(TimeSpan now, bool bootCompleted)
    {
        (Actor, var asked, Asked) = (null, Asked, null);
        if (asked is not null)
            return asked.Value;
        if (definition.Oneshot)
        {
            Disabled = true;
            return AfterExit.Stay;
        }
        if (_firstExit is null || (bootCompleted && now >= _firstExit + CriticalWindow))
            (_firstExit, _exits) = (now, 0);
        return ++_exits > CriticalExits && definition.Critical ? AfterExit.Bootloader : AfterExit.Restart;
    }
}
