using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Os;

/// <summary>Base of the tests that run code in apps. <see cref="A"/> is stopped, and <see cref="B"/> resumed.</summary>
public abstract class TwoAppsTest : IAsyncLifetime
{
    protected const string A = "a.b";
    protected const string B = "c.d";

    /// <summary>What the code under test has noted. Read it only once the device has settled.</summary>
    protected List<string> Notes { get; } = [];

    private protected TestDevice Device { get; private set; } = null!;

    public virtual async Task InitializeAsync()
    {
        const string Main = $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""";
        Device = await TestDevice.StartAsync(TestDevice.App(Main, A), TestDevice.App(Main, B));
        await Device.ShAsync($"tap {A}; tap {B}");
    }

    public virtual async Task DisposeAsync() => await Device.DisposeAsync();

    /// <summary>Runs code on a process's main looper and settles. A task that the code returns is not waited for.</summary>
    protected Task<T> OnAsync<T>(string process, Func<T> code) => Device.InAppAsync(process, _ => Task.FromResult(code()));

    protected Task OnAsync(string process, Action code) => OnAsync(process, () =>
    {
        code();
        return true;
    });

    /// <summary>Like <see cref="OnAsync{T}"/>, but the looper awaits the task, which must end without time passing.</summary>
    protected Task<T> CallAsync<T>(string process, Func<Task<T>> code) => Device.InAppAsync(process, _ => code());

    protected Task CallAsync(string process, Func<Task> code) => Device.InAppAsync(process, _ => code());

    protected Task AdvanceAsync(int milliseconds) => Device.Device.AdvanceAsync(Ms(milliseconds));

    protected static TimeSpan Ms(int milliseconds) => TimeSpan.FromMilliseconds(milliseconds);

    protected Action Note(string text) => () => Notes.Add(text);

    /// <summary>The notes since the last call, with spaces between them.</summary>
    protected string TakeNotes()
    {
        var taken = string.Join(' ', Notes);
        Notes.Clear();
        return taken;
    }
}
