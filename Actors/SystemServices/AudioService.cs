using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Keeps the audio focus: a stack of requests, of which the last has it. Nothing is played.</summary>
internal sealed class AudioService(SystemContext system) : AppFacingService(system), IAudioService
{
    private const string Tag = "MediaFocusControl";
    private const int MaxStack = 100;
    private const int SystemDucksFromSdk = 26;

    private readonly List<Request> _stack = [];

    private Listeners<Request> Requests => field ??= new(Thread, OnEnded);

    public override Task OnStartAsync() => PublishAsync<IAudioService>();

    public Task RequestFocusAsync(ListenerToken listener, string package, AudioFocus gain, bool pausesWhenDucked)
    {
        if (gain is < AudioFocus.Gain or > AudioFocus.GainTransientExclusive)
            throw new ArgumentException($"Illegal audio focus gain type {(int)gain}");
        if (_stack.Count >= MaxStack)
            throw new InvalidOperationException($"the audio focus stack is full: it has {MaxStack} requests");
        var sdk = Packages.Find(package)?.Info.TargetSdk ?? SystemDucksFromSdk;
        var winner = new Request(listener, package, UidOfCaller(package), sdk, gain, pausesWhenDucked);
        Requests.Add(listener, winner);
        Log.Info(Tag, $"requestAudioFocus() from uid {winner.Uid} callingPack={package} req={(int)gain} sdk={sdk}");
        Request[] losers = [.. _stack];
        _stack.Add(winner);
        Array.ForEach(losers, loser => Lose(loser, winner));
        return Task.CompletedTask;
    }

    public Task AbandonFocusAsync(ListenerToken listener) => Requests.RemoveAsync(listener);

    protected override IEnumerable<string> Dump() =>
    [
        "Audio Focus stack entries (last is top of stack):",
        .. _stack.Select(request => $"  pack: {request.Package} -- gain: {ConstantName.Of(request.Gain)} "
            + $"-- flags: {(request.PausesWhenDucked ? "PAUSES_ON_DUCKABLE_LOSS" : "")} "
            + $"-- loss: {(request.Loss is { } loss ? ConstantName.Of(loss) : "none")} -- notified: {Flag(request.Notified)} "
            + $"-- uid: {request.Uid} -- sdk:{request.Sdk}"),
    ];

    /// <summary>A loss never gets milder until the focus is back.</summary>
    private void Lose(Request loser, Request winner)
    {
        var loss = winner.Gain switch
        {
            AudioFocus.Gain => AudioFocus.Loss,
            AudioFocus.GainTransientMayDuck when loser.Loss != AudioFocus.LossTransient => AudioFocus.LossTransientCanDuck,
            _ => AudioFocus.LossTransient,
        };
        if (loss == loser.Loss)
            return;
        // From Android 8 on the system turns another app's volume down, and does not tell it.
        var isDucked = loss == AudioFocus.LossTransientCanDuck && loser is { Sdk: >= SystemDucksFromSdk, PausesWhenDucked: false }
            && loser.Uid != winner.Uid;
        (loser.Loss, loser.Notified) = (loss, !isDucked);
        if (loser.Notified)
            Requests.Tell(loser.Listener, loss);
        if (loss == AudioFocus.Loss)
            Requests.Remove(loser.Listener);
    }

    private void OnEnded(Request request)
    {
        _stack.Remove(request);
        if (_stack is not [.., { Loss: not null } heir])
            return;
        heir.Loss = null;
        if (heir.Notified)
            Requests.Tell(heir.Listener, AudioFocus.Gain);
    }

    private sealed record Request(
        ListenerToken Listener, string Package, int Uid, int Sdk, AudioFocus Gain, bool PausesWhenDucked)
    {
        public AudioFocus? Loss { get; set; }

        /// <summary>Whether it was told of its last loss.</summary>
        public bool Notified { get; set; } = true;
    }
}
