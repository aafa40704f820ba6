using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Knows which window has the focus. Its dump is how test tools find the current activity.</summary>
internal sealed class WindowManagerService(SystemContext system) : SystemService(system), IWindowManager, IDumpable
{
    private ActivityView? _focused;

    private IActivityTaskShell Tasks => ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);

    public override Task OnStartAsync() => PublishAsync<IWindowManager>();

    public async Task<int> GetDefaultDisplayRotationAsync() => (await Tasks.GetConfigurationsAsync())[1].Landscape ? 1 : 0;

    public async Task<Blob<string>> DumpAsync(string[] arguments)
    {
        var rotation = await GetDefaultDisplayRotationAsync();
        var tasks = (await Tasks.GetTasksAsync()).Value;
        List<Token> tokens = [.. tasks.SelectMany(task => task.Activities, (task, view) => new Token(view, task.Id))];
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
        if (message is FocusChanged(var focused))
            _focused = focused;
    }

    private static IEnumerable<string> Windows(List<Token> tokens) =>
        tokens.Where(token => token.View.Process is not null).SelectMany((token, i) => (string[])
        [
            $"  Window #{i} {token.Window}:",
            $"    mOwnerUid={token.View.Process!.Key.Uid} package={token.View.Component.Package}",
            $"    mAppToken={token}",
        ]).Prepend("WINDOW MANAGER WINDOWS (dumpsys window windows)");

    /// <summary>The focused app stays while no window has the focus, as during a launch or with the screen off.</summary>
    private string[] Displays(List<Token> tokens, int rotation)
    {
        var focused = tokens.Find(token => token.View.Token == _focused?.Token);
        return
        [
            "WINDOW MANAGER DISPLAY CONTENTS (dumpsys window displays)",
            "  Display: mDisplayId=0",
            "",
            $"  mCurrentFocus={focused?.Window ?? "null"}",
            $"  mFocusedApp={(focused ?? tokens.FirstOrDefault())?.ToString() ?? "null"}",
            "",
            $"  mRotation={rotation}",
        ];
    }

    private sealed record Token(ActivityView View, int TaskId)
    {
        public string Window => $"Window{{{Hash(1):x} u{User} {View.Component.Flatten()}}}";

        private int User => Uids.User(View.Process?.Key.Uid ?? 0);

        public override string ToString() =>
            $"AppWindowToken{{{Hash(2):x} token=Token{{{Hash(3):x} "
            + $"ActivityRecord{{{Hash(0):x} u{User} {View.Component} t{TaskId}}}}}}}";

        /// <summary>Kind 0 is the activity record's own hash.</summary>
        private int Hash(int kind) => RecordHash.Of(-View.Token - ((long)kind << 24));
    }
}
