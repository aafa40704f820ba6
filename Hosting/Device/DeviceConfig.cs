using Akka.Configuration;
using Akka.Configuration.Hocon;

namespace AndroidActors.Hosting.Device;

/// <summary>The embedded <c>akka.hocon</c>, and the check of a user's overrides against it.</summary>
internal static class DeviceConfig
{
    /// <summary>Sections whose keys are the user's to choose.</summary>
    private static readonly ImmutableArray<string> Open =
    [
        "android.properties", "android.system-dispatcher", "android.app-dispatcher", "android.cluster.profiles",
        "android.cluster.defaults", "android.storage.defaults",
    ];

    public static Config Defaults { get; } = ReadDefaults();

    /// <summary>The defaults without Akka's own settings, which in a shared ActorSystem are the host's to choose.</summary>
    public static Config GuestDefaults()
    {
        var (root, members) = (new HoconValue(), new HoconObject());
        members.Items["android"] = ReadDefaults().GetValue("android");
        root.AppendValue(members);
        return new Config(new HoconRoot(root));
    }

    /// <summary>For a single node's own ActorSystem. It uses neither of these, and both are slow to load.</summary>
    public static Config Alone { get; } = ConfigurationFactory.ParseString("""
        akka.actor.serializers.json = "AndroidActors.Hosting.Device.Cluster.NoJsonSerializer, AndroidActors.Device"
        akka.coordinated-shutdown.run-by-actor-system-terminate = off
        """);

    /// <summary>A mistyped setting would otherwise be ignored, or would crash a system service long after the boot.</summary>
    public static Config Parse(string hocon)
    {
        try
        {
            var config = ConfigurationFactory.ParseString(hocon.Replace("\r\n", "\n").Replace('\r', '\n'));
            if (!config.HasPath("android") && !config.HasPath("akka") && config.AsEnumerable().FirstOrDefault().Key is { } stray)
                throw new DeviceException($"There is no setting {stray}. Settings are under android or akka.");
            if (config.HasPath("android"))
                Check("android", config.GetValue("android"), Defaults.GetValue("android"));
            return config;
        }
        catch (Exception exception) when (exception is not DeviceException)
        {
            throw new DeviceException($"The configuration is not valid HOCON: {exception.Message}", exception);
        }
    }

    private static void Check(string path, HoconValue given, HoconValue standard)
    {
        if (path == "android.properties")
            CheckProperties(given);
        if (Open.Contains(path))
            return;
        if (!standard.IsObject() || !given.IsObject())
        {
            if (Expected(given, standard) is { } expected)
                throw new DeviceException($"The setting {path} takes {expected}, not '{given}'.");
            return;
        }
        var known = standard.GetObject().Items;
        foreach (var (key, value) in given.GetObject().Items)
        {
            Check($"{path}.{key}", value, known.TryGetValue(key, out var twin) ? twin
                : throw new DeviceException($"There is no setting {path}.{key}. {path} has: {string.Join(", ", known.Keys)}."));
        }
    }

    /// <summary>HOCON reads an unquoted name with dots as nested sections.</summary>
    private static void CheckProperties(HoconValue given)
    {
        if (!given.IsObject() || given.GetObject().Items.Values.Any(value => value.GetString() is null))
            throw new DeviceException(
                """android.properties takes names in quotes, with one value each: "ro.product.model" = Mine""");
    }

    /// <summary>What the value should have been, going by its default; null if it is fine.</summary>
    private static string? Expected(HoconValue given, HoconValue standard)
    {
        if (standard.IsObject() || given.IsObject())
            return standard.IsObject() ? "a section" : "a single value";
        if (standard.IsArray())
            return given.IsArray() || given.IsEmpty ? null : "a list in brackets";
        var example = standard.GetString() ?? "";
        var (kind, read) = example switch
        {
            "on" or "off" => ("on or off", () => given.GetBoolean() || true),
            _ when int.TryParse(example, out _) => ("a whole number, not below 0", () => given.GetInt() >= 0),
            [>= '0' and <= '9', .., 'B'] => ($"a size such as {example}", () => given.GetByteSize() > 0),
            [>= '0' and <= '9', .., 's' or 'm' or 'h' or 'd'] =>
                ($"a duration such as {example}", () => given.GetTimeSpan(false) >= TimeSpan.Zero),
            _ => ("", (Func<bool>)(() => true)),
        };
        try
        {
            return read() ? null : kind;
        }
        catch (Exception exception)
            when (exception is FormatException or OverflowException or NotSupportedException or ConfigurationException)
        {
            return kind;
        }
    }

    private static Config ReadDefaults()
    {
        using var reader = new StreamReader(typeof(DeviceConfig).Assembly.GetManifestResourceStream("akka.hocon")!);
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }
}
