using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages.Dumps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Knows which window has the focus. Its dump is how test tools find the current activity.</summary>
internal sealed class WindowManagerService(SystemContext system) : SystemService(system), IWindowManager, IDumpable
{
    private ImmutableArray<DisplayInfo> _displays = [];
    private FocusChanged _focus = new(null);

    private IActivityTaskShell Tasks => ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);

    public static string WindowOf(ActivityView activity) => new Token(activity, 0, 0).Window;

    public override Task OnStartAsync() => PublishAsync<IWindowManager>();

    /// <summary>The user's choice, unless an activity holds the screen the other way.</summary>
    public async Task<int> GetDefaultDisplayRotationAsync()
    {
        var settings = BinderProxy.ForUser(ProxyOf<ISettingsStore>(Services[ServiceTable.Settings]), () => UserIds.Current);
        var chosen = (await settings.GetAllAsync()).Value.GetValueOrDefault(SettingKey.UserRotation);
        return (await Tasks.GetConfigurationsAsync())[1].Landscape ? chosen == "3" ? 3 : 1 : chosen == "2" ? 2 : 0;
    }

    public async Task<Blob<string>> DumpAsync(string[] arguments)
    {
        var rotation = await GetDefaultDisplayRotationAsync();
        var tasks = (await Tasks.GetTasksAsync()).Value;
        List<Token> tokens =
            [.. tasks.SelectMany(task => task.Activities, (task, view) => new Token(view, task.Id, task.Display))];
        IEnumerable<string> lines = arguments switch
        {
            [] or ["-a"] => [.. Displays(tokens, rotation), "", .. Windows(tokens)],
            ["displays" or "d"] => Displays(tokens, rotation),
            ["windows" or "w"] => Windows(tokens),
            _ => throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. Sections: displays, windows"),
        };
        return new(string.Join('\n', lines) + "\n");
    }

    protected override void OnMessage(object message)
    {
        if (message is FocusChanged focus)
            _focus = focus;
        if (message is DisplaysChanged(var displays))
            _displays = displays;
    }

    private static IEnumerable<string> Windows(List<Token> tokens) =>
        tokens.Where(token => token.View.Process is not null).SelectMany((token, i) => (string[])
        [
            $"  Window #{i} {token.Window}:",
            $"    mDisplayId={token.Display}",
            $"    mOwnerUid={token.View.Process!.Key.Uid} package={token.View.Component.Package}",
            $"    mAppToken={token}",
        ]).Prepend("WINDOW MANAGER WINDOWS (dumpsys window windows)");

    private string[] Displays(List<Token> tokens, int rotation) =>
    [
        "WINDOW MANAGER DISPLAY CONTENTS (dumpsys window displays)",
        .. PackageDump.Spaced(
            _displays.OrderByDescending(display => display.Id == _focus.Display).Select(each => Display(each, tokens, rotation))),
    ];

    /// <summary>The focused app stays while no window has the focus, as during a launch or with the screen off.</summary>
    private string[] Display(DisplayInfo display, List<Token> tokens, int rotation)
    {
        var focused = tokens.Find(token => token.View.Token == _focus.Focused?.Token && token.Display == display.Id);
        return
        [
            $"  Display: mDisplayId={display.Id}",
            $"    init={display.Width}x{display.Height} {display.Density}dpi",
            "",
            $"  mCurrentFocus={focused?.Window ?? "null"}",
            $"  mFocusedApp={(focused ?? tokens.Find(token => token.Display == display.Id))?.ToString() ?? "null"}",
            "",
            $"  mRotation={(display.Id == DisplayInfo.Default ? rotation : 0)}",
        ];
    }

    private sealed record Token(ActivityView View, int TaskId, int Display)
    {
        public string Window => $"Window{{{Hash(1):x} u{User} {View.Component.Flatten()}}}";

        private int User => View.User;

        public override string ToString() =>
            $"AppWindowToken{{{Hash(2):x} token=Token{{{Hash(3):x} "
            + $"ActivityRecord{{{Hash(0):x} u{User} {View.Component} t{TaskId}}}}}}}";

        /// <summary>Kind 0 is the activity record's own hash.</summary>
        private int Hash(int kind) => RecordHash.Of(-View.Token - ((long)kind << 24));
    }
}
