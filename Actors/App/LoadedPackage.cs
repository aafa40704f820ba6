using AndroidActors.Actors.App.Preferences;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>A package as one process has it: its Application, and the code or stand-in for each of its classes.</summary>
internal sealed class LoadedPackage
{
    public LoadedPackage(ActivityThread thread, ApplicationInfo info)
    {
        (Thread, Info) = (thread, info);
        Preferences = new PreferenceFiles(thread, info.Package);
        Instrumentation = thread.Process.Kernel.Hooks.Instrumentations.GetValueOrDefault(info.Package) ?? new();
        Application = Instantiate(
            info.ApplicationClass ?? "android.app.Application", () => new Application(), Instrumentation.NewApplication);
        Application.Attach(this);
    }

    public ActivityThread Thread { get; }

    public ApplicationInfo Info { get; set; }

    public Application Application { get; }

    public Instrumentation Instrumentation { get; }

    /// <summary>The files that this process has opened. Safe on any thread.</summary>
    public PreferenceFiles Preferences { get; }

    /// <summary>Whether its Application has had onCreate.</summary>
    public bool IsCreated { get; set; }

    /// <exception cref="ArgumentException">The type runs for no class of the package, or for several.</exception>
    public static ComponentName ComponentOf(string package, ImmutableDictionary<string, string> code, Type type) =>
        code.Where(entry => entry.Value == type.AssemblyQualifiedName).Select(entry => entry.Key).Order().ToArray() switch
        {
            [var name] => new(package, name),
            [] => throw new ArgumentException($"{type} is no component of {package}. Is it declared, and part of the package?"),
            var names => throw new ArgumentException($"{type} runs for {string.Join(" and ", names)}. Name one of them."),
        };

    /// <summary>What <c>app set</c> has given this class for the key.</summary>
    public string? StandInValue(string className, string key) =>
        Info.StandIns.GetValueOrDefault(className)?.GetValueOrDefault(key);

    /// <summary>Keeps the looper busy for the duration that <c>app set</c> has given this class under the key.</summary>
    public Task StandInDelayAsync(string className, string key) =>
        StandInValue(className, key) is { } text && Durations.Parse(text) is { Ticks: > 0 } delay
            ? Os.SystemClock.SleepAsync(delay)
            : Task.CompletedTask;

    /// <summary>The C# class that was given for this manifest class, or else a stand-in, as the instrumentation has it.</summary>
    public T Instantiate<T>(string className, Func<T> standIn, Func<ComponentName, Func<T>, T> instrumentation) where T : class
    {
        var made = instrumentation(new(Info.Package, className), () => Create(className, standIn));
        return made is not (null or Context { IsAttached: true })
            ? made
            : throw new InvalidOperationException($"{Failure<T>(className)}: {Instrumentation.GetType()} gave no new instance");
    }

    private static string Failure<T>(string className) =>
        $"Unable to instantiate {typeof(T).Name.ToLowerInvariant()} {className}";

    private T Create<T>(string className, Func<T> standIn) where T : class
    {
        if (!Info.Code.TryGetValue(className, out var typeName))
            return standIn();
        var failure = Failure<T>(className);
        if (ComponentFactory.Find(typeName) is not { } type)
        {
            var kernel = Thread.Process.Kernel;
            var missing =
                $"{failure}: node {kernel.Node} does not have the type '{typeName}'. Every node needs the app's assembly.";
            kernel.OnHostFault?.Invoke(missing);
            throw new TypeLoadException(missing);
        }
        return type.IsAssignableTo(typeof(T))
            ? (T)ComponentFactory.Create(type, () => Thread.HostServices, failure)
            : throw new InvalidCastException($"{failure}: {type} does not derive from {typeof(T).Name}");
    }
}
