namespace AndroidActors.Actors.Os.Ipc;

/// <summary>Finds system services by name. Use it on a thread of the device, such as in a component's callback.</summary>
public static class ServiceManager
{
    /// <summary>The service that was published under this name, or null if there is none.</summary>
    public static async Task<T?> GetServiceAsync<T>(string name) where T : class
    {
        var process = BinderThread.Required.Process;
        return await process.ServiceManager.CheckServiceAsync(name) is { } handle ? (T)process.Import(handle, typeof(T)) : null;
    }
}
