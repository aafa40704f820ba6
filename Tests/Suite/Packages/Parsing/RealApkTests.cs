using System.Text.RegularExpressions;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Packages.Parsing;

/// <summary>Holds the APK reader against <c>aapt2 dump xmltree</c>.</summary>
public partial class RealApkTests
{
    private static readonly string[] _patternKinds = ["", "Prefix", "Pattern", "AdvancedPattern", "Suffix"];

    [SkippableFact]
    public void ApiDemos_reads_as_aapt2_shows_it()
    {
        var info = ReadAndCompare(Outside.ApiDemos);
        Assert.Equal("API Demos", info.Label);
        Assert.Equal("18e8534fed30cbf9959e4073e723e3395a3f92fd6b41756d5fbc788f280c1107", info.Signer);
        Assert.True(info.Activities.Single(activity => activity.Name.SimpleName == "CustomDialogActivity").Translucent);
    }

    [SkippableFact]
    public void Appium_settings_reads_as_aapt2_shows_it() => Assert.Equal(35, ReadAndCompare(Outside.AppiumSettings).TargetSdk);

    [SkippableFact]
    public void The_framework_reads_as_aapt2_shows_it() =>
        Assert.Equal(533, ReadAndCompare(Outside.FrameworkRes).Permissions.Length);

    private static PackageInfo ReadAndCompare(string apk)
    {
        var info = PackageParser.ParsePath(apk, new()).Info;
        var manifest = Dump(apk);
        var shown = manifest.All("application").Single().Children
            .Where(node => node.Name is "activity" or "activity-alias" or "service" or "receiver" or "provider").ToList();
        var read = info.Components.OrderBy(component => component.Line).ToList();

        Assert.Equal(manifest["package"], info.Name);
        Assert.Equal(manifest.All("protected-broadcast").Select(node => node["name"]).Distinct(), info.ProtectedBroadcasts);
        Assert.NotEmpty(shown);
        Assert.Equal(shown.Count, read.Count);
        foreach (var (node, component) in shown.Zip(read))
        {
            Assert.StartsWith(component.Kind.ToString(), node.Name, StringComparison.OrdinalIgnoreCase);
            Assert.Equal((ComponentName.Relative(info.Name, node["name"]!), node.Line), (component.Name, component.Line));
            foreach (var (attribute, value) in node.Attributes.Where(pair => !pair.Value.StartsWith('@')))
                Assert.Equal((node.Line, attribute, value), (node.Line, attribute, Shown(component, attribute) ?? value));
            var filters = node.All("intent-filter")
                .Where(filter => node.Name is "service" or "provider" || filter.All("action").Any());
            Assert.Equal(filters.Select(Describe), component.Filters.Select(Describe));
        }

        return info;
    }

    /// <summary>An attribute as aapt2 prints it, or null for one that is not modelled.</summary>
    private static string? Shown(ComponentInfo component, string attribute)
    {
        var name = attribute switch { "process" => "ProcessName", "name" => "", _ => attribute };
        var property = component.GetType().GetProperties()
            .FirstOrDefault(p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return property is null ? null : property.GetValue(component) switch
        {
            bool flag => flag ? "true" : "false",
            ConfigChanges changes => $"0x{(int)changes:x8}",
            Enum choice => $"{choice:D}",
            ImmutableArray<string> list => string.Join(';', list),
            var other => $"{other}".Replace(component.Name.Package + ":", ":"),
        };
    }

    private static string Describe(IntentFilter filter) => Describe(
        [$"{filter.Priority}"], filter.Actions, filter.Categories, filter.Types, filter.Schemes,
        filter.Authorities.Select(authority => $"{authority.Host}:{authority.Port}"),
        filter.Paths.Select(path => _patternKinds[(int)path.Kind] + path.Text),
        filter.SchemeSpecificParts.Select(part => _patternKinds[(int)part.Kind] + part.Text));

    private static string Describe(Node filter)
    {
        IEnumerable<string> Of(string element, string attribute) =>
            filter.All(element).Select(e => e[attribute]).OfType<string>();
        IEnumerable<string> Patterns(string stem) =>
            _patternKinds.SelectMany(kind => Of("data", stem + kind).Select(text => kind + text));
        return Describe(
            [filter["priority"] ?? "0"], Of("action", "name"), Of("category", "name"),
            Of("data", "mimeType"), Of("data", "scheme"),
            filter.All("data").Where(data => data["host"] is not null).Select(data => $"{data["host"]}:{data["port"] ?? "-1"}"),
            Patterns("path"), Patterns("ssp"));
    }

    private static string Describe(params IEnumerable<string>[] lists) =>
        string.Join(" | ", lists.Select(list => string.Join(',', list.Distinct().Order())));

    private static Node Dump(string apk)
    {
        var open = new Stack<(int Indent, Node Node)>([(-1, new Node("", 0))]);
        foreach (Match line in DumpLine().Matches(Outside.Run("aapt2", "dump", "xmltree", "--file", "AndroidManifest.xml", apk)))
        {
            if (line.Groups["attribute"].Success)
            {
                open.Peek().Node.Attributes[line.Groups["attribute"].Value] = line.Groups["value"].Value;
                continue;
            }

            while (open.Peek().Indent >= line.Groups["indent"].Length)
                open.Pop();
            var node = new Node(line.Groups["element"].Value, int.Parse(line.Groups["line"].Value, provider: null));
            open.Peek().Node.Children.Add(node);
            open.Push((line.Groups["indent"].Length, node));
        }

        return open.Last().Node.Children.Single();
    }

    [GeneratedRegex(
        """^(?<indent> *)(E: (?<element>\S+) \(line=(?<line>\d+)|"""
            + """A: (\S+:)?(?<attribute>\w+)(\(\w+\))?=("(?<value>.*?)"|(?<value>\S+)))""",
        RegexOptions.Multiline)]
    private static partial Regex DumpLine();

    private sealed record Node(string Name, int Line)
    {
        public List<Node> Children { get; } = [];
        public Dictionary<string, string> Attributes { get; } = [];

        public string? this[string attribute] => Attributes.GetValueOrDefault(attribute);

        public IEnumerable<Node> All(string name) => Children.Where(child => child.Name == name);
    }
}
