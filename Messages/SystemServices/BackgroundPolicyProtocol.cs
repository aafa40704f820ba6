namespace AndroidActors.Messages.SystemServices;

/// <summary>Published when the device enters or leaves deep idle (Doze).</summary>
internal sealed record DeviceIdleChanged(bool Idle);

/// <summary>Published with the apps that the user has exempted from battery optimization, for all users.</summary>
internal sealed record PowerWhitelistChanged(ImmutableHashSet<int> AppIds);

/// <summary>Published by whoever lets an app work in the background until that uptime of system_server.</summary>
internal sealed record TempWhitelisted(int Uid, TimeSpan Until);

/// <summary>Published with every app op that is not in its default mode.</summary>
internal sealed record AppOpsChanged(ImmutableDictionary<AppOpKey, AppOpMode> Modes);

internal sealed record AppOpKey(int Uid, string Package, string Op);

/// <summary>Published at a force stop, for the services that need not hear every process event.</summary>
/// <param name="Package">The package.</param>
/// <param name="Uid">Its uid.</param>
/// <param name="StaysStopped">False for an update or a change of its enabled state.</param>
internal sealed record PackageStopped(string Package, int Uid, bool StaysStopped);
