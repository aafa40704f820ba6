namespace AndroidActors.Messages.Binder;

/// <summary>The directory of named Binder objects.</summary>
[BinderInterface("android.os.IServiceManager")]
internal interface IServiceManager
{
    /// <summary>Apps may not add. A name with a slash is a part of another service, and is not listed.</summary>
    Task AddServiceAsync(string name, BinderHandle service);

    /// <summary>Waits a while for a service that is not there yet.</summary>
    Task<BinderHandle?> GetServiceAsync(string name);

    /// <summary>Answers at once.</summary>
    Task<BinderHandle?> CheckServiceAsync(string name);

    Task<string[]> ListServicesAsync();
}

/// <summary>What <c>dumpsys</c> calls on a service.</summary>
[BinderInterface("android.os.IBinder")]
internal interface IDumpable
{
    /// <exception cref="ArgumentException">The service has no such section.</exception>
    Task<Blob<string>> DumpAsync(string[] arguments);
}
