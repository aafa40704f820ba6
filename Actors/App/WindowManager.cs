using AndroidActors.Messages.Activities;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the window manager.</summary>
public sealed class WindowManager
{
    private readonly Context _context;

    internal WindowManager(Context context) => _context = context;

    private ValueTask<IWindowManager> Service => _context.SystemServiceAsync<IWindowManager>();

    /// <summary>The default display's rotation in quarter turns, from 0 to 3.</summary>
    public async Task<int> GetRotationAsync() => await (await Service).GetDefaultDisplayRotationAsync();
}
