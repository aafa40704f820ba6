using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;

namespace AndroidActors.Hosting.Device;

/// <summary>A device for an ActorSystem that somebody else creates and ends.</summary>
/// <param name="Kernel">A setup of that ActorSystem. Dispose it once the system has ended.</param>
/// <param name="Config">What its configuration needs.</param>
/// <param name="StartAsync">Boots the device in it.</param>
internal sealed record GuestDevice(Setup Kernel, Config Config, Func<ActorSystem, Task<AndroidDevice>> StartAsync)
{
    /// <summary>The host's settings win over the device's, and would send its data somewhere else unnoticed.</summary>
    public static void CheckJournal(Config wanted, ActorSystem system)
    {
        string[] keys = ["journal.plugin", "journal.sql.connection-string", "snapshot-store.plugin",
            "snapshot-store.sql.connection-string"];
        foreach (var key in keys.Select(key => $"akka.persistence.{key}"))
        {
            if (wanted.GetString(key) != system.Settings.Config.GetString(key))
            {
                throw new DeviceException(
                    $"The host sets {key}, which the device's storage needs. Start this device with DeviceBuilder.StartAsync.");
            }
        }
    }
}
