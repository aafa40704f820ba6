using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>The displays. Calls that change something are for the shell and the system.</summary>
[BinderInterface("android.hardware.display.IDisplayManager", "display")]
internal interface IDisplayManager
{
    Task<DisplayInfo[]> GetDisplaysAsync();

    /// <summary>Plugs in a display of WIDTHxHEIGHT/DPI, and returns its id.</summary>
    Task<int> AddDisplayAsync(string mode);

    Task RemoveDisplayAsync(int display);

    /// <summary>The listener gets all displays after each change.</summary>
    Task AddListenerAsync(ListenerToken listener);

    Task RemoveListenerAsync(ListenerToken listener);
}

/// <summary>A display, as it is when upright.</summary>
/// <param name="Id">0 for the default one. An id is never used again while the runtime lasts.</param>
/// <param name="Name">Its name.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Density">In dots per inch.</param>
public sealed record DisplayInfo(int Id, string Name, int Width, int Height, int Density) : IParcelable
{
    internal const int Default = 0;

    /// <summary>The setting overlay_display_devices made it.</summary>
    internal bool IsOverlay { get; init; }
}

/// <summary>Published by the display manager at its start and after each change. The default display is first.</summary>
internal sealed record DisplaysChanged(ImmutableArray<DisplayInfo> Displays);
