namespace AndroidActors.Hosting.Cli.Demo;

/// <summary>One step of the tour. It finds the device as the scene before it left it.</summary>
internal sealed record Scene(string Title, Func<Stage, Task> PlayAsync)
{
    /// <summary>Whether this run has the scene. Asked once, after the boot.</summary>
    public Func<Stage, bool> When { get; init; } = _ => true;
}

/// <summary>What a scene can show of the device.</summary>
[Flags]
internal enum Views
{
    /// <summary>The process and lifecycle events since they were last shown.</summary>
    Events = 1,
    Screen = 2,
    Stacks = 4,

    /// <summary>The actor tree, with what has come and gone since it was last shown.</summary>
    Actors = 8,
    Why = 16,
    All = Events | Screen | Stacks | Actors | Why,
}
