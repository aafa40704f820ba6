using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>The interface of the measured Binder call.</summary>
public interface IEcho
{
    /// <summary>Returns its argument.</summary>
    Task<int> EchoAsync(int value);
}

/// <summary>Posts and Binder calls beside Tell and Ask, for BenchmarkDotNet.</summary>
public class MessagingBenchmarks
{
    private const int Messages = 200_000;
    private const int Calls = 20_000;

    private readonly Countdown _countdown = new();
    private ActorSystem _bare = null!;
    private IActorRef _counter = null!;
    private IActorRef _echo = null!;
    private BenchDevice _device = null!;
    private Handler _handler = null!;
    private IEcho _proxy = null!;

    internal static IEnumerable<Row> Run()
    {
        var scratch = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "scratch")).FullName;
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(8).WithIterationCount(15)
            .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(200));
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(scratch);
        // BenchmarkDotNet refuses to run from below the temporary folder, where a checkout may well be.
        Environment.SetEnvironmentVariable("TMPDIR", scratch);
        var summary = BenchmarkRunner.Run<MessagingBenchmarks>(config);
        BenchDevice.Check(summary.Reports is [_, ..] && summary.Reports.All(report => report.Success),
            $"BenchmarkDotNet did not run. {string.Join(' ', summary.ValidationErrors.Select(error => error.Message))}");
        var seconds = summary.Reports.ToDictionary(
            report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median / 1e9);
        var (posts, tells) = (1e-6 / seconds[nameof(Post)], 1e-6 / seconds[nameof(Tell)]);
        yield return new Row("Handler posts", $"{Row.Digits(posts)} M/s", $"{Row.Digits(tells)} M/s, Tell", posts / tells,
            "at least 0.6×", posts / tells >= 0.6);
        yield return Row.AtMost(4, "Two-way Binder call between two apps", seconds[nameof(Call)], "Ask", seconds[nameof(Ask)]);
    }

    /// <summary>Boots both systems.</summary>
    [GlobalSetup]
    public async Task StartAsync()
    {
        _bare = Bare.Start();
        (_counter, _echo) = (_bare.ActorOf(Props.Create<Bare.Counter>(_countdown)), _bare.ActorOf(Props.Create<Bare.Echo>()));
        _device = await BenchDevice.StartAsync(apps: 2);
        _handler = new Handler(await _device.MainLooperAsync(0));
        var handle =
            await BenchDevice.OnAsync(await _device.MainLooperAsync(1), () => Task.FromResult(Binder.Export<IEcho>(new Echo())));
        _proxy = await BenchDevice.OnAsync(_handler.Looper, () => Task.FromResult(Binder.AsInterface<IEcho>(handle)));
    }

    /// <summary>Ends them.</summary>
    [GlobalCleanup]
    public Task StopAsync() => Task.WhenAll(_bare.Terminate(), _device.DisposeAsync().AsTask());

    /// <summary>One thread sends, and one actor counts.</summary>
    [Benchmark(OperationsPerInvoke = Messages)]
    public Task Tell()
    {
        var done = _countdown.Reset(Messages);
        for (var i = 0; i < Messages; i++)
            _counter.Tell(this, ActorRefs.NoSender);
        return done;
    }

    /// <summary>One thread posts, and an app's main looper counts.</summary>
    [Benchmark(OperationsPerInvoke = Messages)]
    public Task Post()
    {
        var (done, step) = (_countdown.Reset(Messages), new Action(_countdown.Step));
        for (var i = 0; i < Messages; i++)
            _handler.Post(step);
        return done;
    }

    /// <summary>One after another.</summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public async Task Ask()
    {
        for (var i = 0; i < Calls; i++)
            await _echo.Ask<int>(i);
    }

    /// <summary>One after another, from an app's main looper.</summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public Task Call() => BenchDevice.OnAsync(_handler.Looper, async () =>
    {
        for (var i = 0; i < Calls; i++)
            await _proxy.EchoAsync(i);
        return true;
    });

    private sealed class Echo : IEcho
    {
        public Task<int> EchoAsync(int value) => Task.FromResult(value);
    }
}
