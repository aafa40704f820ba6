namespace AndroidActors.Messages.Content;

/// <summary>How a client binds to a service, with Android's values.</summary>
[Flags]
public enum BindFlags
{
    /// <summary>Connects when the service runs, but does not start it.</summary>
    None = 0,

    /// <summary>Creates the service, and keeps it for as long as the binding lasts.</summary>
    AutoCreate = 0x1,

    /// <summary>The service's process does not get a foreground state from this client.</summary>
    NotForeground = 0x4,

    /// <summary>The service matters more than the client.</summary>
    AboveClient = 0x8,

    /// <summary>The service's process may be managed as if it were only started.</summary>
    AllowOomManagement = 0x10,

    /// <summary>The binding does not raise the service's process at all.</summary>
    WaivePriority = 0x20,

    /// <summary>The service's process may rise to the foreground level of its client.</summary>
    Important = 0x40,

    /// <summary>The service's process stays below the perceptible level.</summary>
    NotPerceptible = 0x100,
}
