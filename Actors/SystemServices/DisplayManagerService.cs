using System.Globalization;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>The displays: the built-in one, those that were plugged in, and the overlays that a setting asks for.</summary>
internal sealed class DisplayManagerService(SystemContext system) : SystemService(system), IDisplayManager, IDumpable
{
    private const string OverlayTag = "OverlayDisplayAdapter";
    private const string Form = "WIDTHxHEIGHT/DPI, with 100 to 4096 pixels a side and 120 to 640 dpi";
    private const int MaxOverlays = 4;

    private static readonly SettingKey Overlays = new(SettingKey.Global, "overlay_display_devices");

    private ImmutableArray<DisplayInfo> _displays = [];
    private int _nextId;

    /// <summary>Each with its uid.</summary>
    private Listeners<int> Callbacks => field ??= new(Thread);

    public override Task OnStartAsync()
    {
        Add(Required(Kernel.Settings.GetString("displays.built-in")) with { Name = "Built-in Screen" });
        foreach (var mode in Kernel.Settings.GetStringList("displays.at-boot"))
            Add(Required(mode));
        Announce();
        return PublishAsync<IDisplayManager>();
    }

    public Task<DisplayInfo[]> GetDisplaysAsync() => Task.FromResult<DisplayInfo[]>([.. _displays]);

    public Task<int> AddDisplayAsync(string mode)
    {
        EnforceShellOrSystem("adding a display", "INTERNAL_SYSTEM_WINDOW");
        if (Kernel.Settings.GetInt("displays.max") is var most && _displays.Length >= most)
            throw new InvalidOperationException($"the device already has {most} displays (android.displays.max)");
        Add(Required(mode));
        Announce();
        return Task.FromResult(_displays[^1].Id);
    }

    public Task RemoveDisplayAsync(int display)
    {
        EnforceShellOrSystem("removing a display", "INTERNAL_SYSTEM_WINDOW");
        _displays = _displays.FirstOrDefault(each => each.Id == display) switch
        {
            null => throw new ArgumentException($"display {display} does not exist. 'display list' shows those that do"),
            { Id: DisplayInfo.Default } => throw new ArgumentException("the default display cannot be removed"),
            { IsOverlay: true } =>
                throw new ArgumentException($"display {display} is an overlay. Change the global setting {Overlays.Name}"),
            var found => _displays.Remove(found),
        };
        Announce();
        return Task.CompletedTask;
    }

    public Task AddListenerAsync(ListenerToken listener)
    {
        Callbacks.Add(listener, Binder.CallingUid);
        return Task.CompletedTask;
    }

    public Task RemoveListenerAsync(ListenerToken listener) => Callbacks.RemoveAsync(listener);

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(new Blob<string>(
            $"DISPLAY MANAGER (dumpsys display)\n  mNextNonDefaultDisplayId={_nextId}\n\n"
            + $"Logical Displays: size={_displays.Length}\n" + string.Concat(_displays.Select(display =>
                $"  Display {display.Id}:\n    mDisplayId={display.Id}\n    mBaseDisplayInfo=DisplayInfo{{\"{display.Name}, "
                + $"displayId {display.Id}\", real {display.Width} x {display.Height}, density {display.Density}}}\n"))))
        : throw new ArgumentException("the dump of displays takes no arguments");

    protected override void OnMessage(object message)
    {
        if (message is SettingsChanged changed && (changed.Key ?? Overlays) == Overlays)
            SetOverlays(changed.Values.GetValueOrDefault(Overlays, ""));
    }

    /// <summary>With no regex, which is slow to load, since every boot reads one of these.</summary>
    private static DisplayInfo? Parse(string mode) =>
        mode.Split('/') is [var size, var dpi] && size.Split('x') is [var across, var down]
        && Number(across) is >= 100 and <= 4096 and var width && Number(down) is >= 100 and <= 4096 and var height
        && Number(dpi) is >= 120 and <= 640 and var density
            ? new(0, "HDMI Screen", width, height, density)
            : null;

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : 0;

    private static DisplayInfo Required(string mode) => Parse(mode) ?? throw new ArgumentException($"'{mode}' is not {Form}");

    /// <summary>As on Android, any change dismisses every overlay, and what is malformed is logged and left out.</summary>
    private void SetOverlays(string value)
    {
        var (before, count) = (_displays, 0);
        _displays = _displays.RemoveAll(display => display.IsOverlay);
        foreach (var part in value.Split(';', StringSplitOptions.RemoveEmptyEntries))
        {
            // Flags follow a comma. Of several modes, the first is the active one.
            if (part.Split(',')[0].Split('|').Select(Parse).FirstOrDefault(mode => mode is not null) is not { } display)
                Log.Warn(OverlayTag, $"Malformed overlay display devices setting: {value}");
            else if (++count > MaxOverlays)
                Log.Warn(OverlayTag, $"Too many overlay display devices specified: {value}");
            else
                Add(display with { Name = $"Overlay #{count}", IsOverlay = true });
        }
        if (!before.SequenceEqual(_displays))
            Announce();
    }

    private void Add(DisplayInfo display) => _displays = _displays.Add(display with { Id = _nextId++ });

    private void Announce()
    {
        Services.Publish(new DisplaysChanged(_displays));
        Callbacks.TellAll(_displays.ToArray());
    }
}
