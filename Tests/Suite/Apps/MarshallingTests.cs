using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Apps;

public sealed class MarshallingTests : IAsyncLifetime
{
    private TestDevice _device = null!;

    public enum Mood : byte { Calm = 1, Loud = 200 }

    public interface IEcho<T>
    {
        Task<T> EchoAsync(T value);
    }

    public async Task InitializeAsync()
    {
        _device = await TestDevice.StartAsync(TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>"""));
        await _device.ShAsync("tap a.b");
    }

    public Task DisposeAsync() => _device.DisposeAsync().AsTask();

    [Fact]
    public async Task Own_types_and_collections_arrive_as_equal_copies_that_any_node_can_carry()
    {
        var track = new Track("é", Mood.Loud, null, [1, 2], new("a.b", "c")) { Next = new("n", 0, 3, [], null) };
        await AssertCopiedAsync(track);
        await AssertCopiedAsync<Track?[]>([track, null]);
        await AssertCopiedAsync<IReadOnlyList<Shape>>(new List<Shape> { new Circle(1.5), new Label(Guid.NewGuid()) });
        await AssertCopiedAsync(new Dictionary<Mood, HashSet<string>> { [Mood.Calm] = ["x"] });
        await AssertCopiedAsync<ImmutableDictionary<string, ImmutableArray<Mood?>>>([new("k", [Mood.Calm, null])]);
        await AssertCopiedAsync<(ImmutableList<decimal>, ImmutableHashSet<int>)>(([1.50m], [4]));
        await AssertCopiedAsync(
            (DateTime.UnixEpoch, DateTimeOffset.UnixEpoch.ToOffset(TimeSpan.FromHours(2)), new DateOnly(2020, 1, 2)));
        await AssertCopiedAsync(new Mutable { Bytes = [7], Nested = [[], [Mood.Calm]] });
        Assert.True((await EchoAsync(default(ImmutableArray<int>))).IsDefault);
        Assert.Equal("a/b", (await EchoAsync(new Uri("a/b", UriKind.Relative))).OriginalString);
    }

    [Fact]
    public async Task What_the_callee_changes_stays_with_it_and_an_object_inside_a_record_is_called_back()
    {
        var (sent, callback) = (new Mutable { Bytes = [1] }, new Echo<int>(number => number + 1));
        var remote = await ServeAsync(new Echo<Mutable>(got =>
        {
            got.Bytes[0] = 2;
            return got;
        }));

        var back = await _device.InAppAsync("a.b", _ => Binder.AsInterface<IEcho<Mutable>>(remote).EchoAsync(sent));

        Assert.Equal((1, 2), (sent.Bytes[0], back.Bytes[0]));
        Assert.Same(callback, (await EchoAsync(new Holder(callback))).Callback);
    }

    [Fact]
    public async Task A_cycle_and_a_list_beyond_the_buffer_are_refused()
    {
        var loop = new Mutable();
        loop.Self = loop;

        Assert.Contains("Does it contain itself?", (await Assert.ThrowsAsync<ArgumentException>(() => EchoAsync(loop))).Message);
        await Assert.ThrowsAsync<TransactionTooLargeException>(
            () => EchoAsync(Enumerable.Repeat(new string('x', 1000), 600).ToList()));
    }

    [Theory]
    [InlineData(typeof(IEcho<List<WithStream>>), "value[].Body is a System.IO.Stream, which cannot cross processes")]
    [InlineData(typeof(IEcho<Action>), "use an interface for a callback")]
    [InlineData(typeof(IEcho<Queue<int>>), "use an array, a List")]
    [InlineData(typeof(IEcho<IAsyncEnumerable<int>>), "use an array, a List")]
    [InlineData(typeof(IEcho<int[,]>), "use an array, a List")]
    [InlineData(typeof(IEcho<CancellationToken>), "value is a System.Threading.CancellationToken")]
    [InlineData(typeof(IEcho<Shopping.ListScreen>), "value is a Shopping.ListScreen")]
    public void A_type_that_cannot_travel_is_named_with_its_place(Type binder, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => BinderContract.Of(binder)).Message);

    private async Task AssertCopiedAsync<T>(T value)
    {
        var copy = await EchoAsync(value);
        Assert.False(ReferenceEquals(value, copy));
        Assert.Equal(Samples.Spell(value), Samples.Spell(copy));

        var method = BinderContract.Of(typeof(IEcho<T>)).Method(1);
        var process = _device.Device.Shell.Process;
        var serializer = new MessageSerializer((ExtendedActorSystem)_device.Device.Host.System);
        var parcel = (Parcel)serializer.FromBinary(serializer.ToBinary(method.WriteArguments(process, "x", [value])),
            typeof(object));
        Assert.Equal(Samples.Spell(value), Samples.Spell(method.ReadResult(process, parcel.Values[0])));
    }

    private Task<BinderHandle> ServeAsync<T>(IEcho<T> echo) =>
        _device.InAppAsync("com.android.launcher", _ => Task.FromResult(Binder.Export(echo)));

    private async Task<T> EchoAsync<T>(T value)
    {
        var remote = await ServeAsync(new Echo<T>(got => got));
        return await _device.InAppAsync("a.b", _ => Binder.AsInterface<IEcho<T>>(remote).EchoAsync(value));
    }

    private sealed class Echo<T>(Func<T, T> answer) : IEcho<T>
    {
        public Task<T> EchoAsync(T value) => Task.FromResult(answer(value));
    }

    private sealed record Track(string Title, Mood Mood, int? Year, List<long> Marks, ComponentName? Owner)
    {
        public Track? Next { get; init; }
    }

    private abstract record Shape;

    private sealed record Circle(double Radius) : Shape;

    private sealed record Label(Guid Id) : Shape;

    private sealed record Holder(IEcho<int> Callback);

    private sealed record WithStream(Stream Body);

    private sealed class Mutable
    {
        public byte[] Bytes { get; set; } = [];

        public Mood[][] Nested { get; set; } = [];

        public Mutable? Self { get; set; }
    }
}
