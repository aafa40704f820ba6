using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Activities;

/// <summary>The window manager. There are no surfaces: an activity that runs has one window.</summary>
[BinderInterface("android.view.IWindowManager", "window")]
internal interface IWindowManager
{
    /// <summary>In quarter turns: 0 upright, 1 sideways.</summary>
    Task<int> GetDefaultDisplayRotationAsync();
}
