using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Activities;

/// <summary>The window manager. There are no surfaces: an activity that runs has one window.</summary>
[BinderInterface("android.view.IWindowManager", "window")]
internal interface IWindowManager
{
    /// <summary>In quarter turns, from 0 to 3.</summary>
    Task<int> GetDefaultDisplayRotationAsync();
}
