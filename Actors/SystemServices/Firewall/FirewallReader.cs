using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.SystemServices.Firewall;

/// <summary>Reads a rule file of Android's /data/system/ifw. Whatever is wrong with it is an ArgumentException.</summary>
internal sealed class FirewallReader(string file)
{
    private const int MaxDepth = 32;

    public ImmutableArray<FirewallRule> Read(string xml)
    {
        try
        {
            using (var scan = Open(xml))
            {
                while (scan.Read())
                {
                    if (scan.Depth > MaxDepth)
                        throw new ArgumentException($"{file}: elements are nested more than {MaxDepth} deep");
                }
            }
            using var reader = Open(xml);
            var root = XElement.Load(reader, LoadOptions.SetLineInfo);
            return root.Name == "rules" ? [.. root.Elements().Select(Rule)] : throw Error(root, "stands where <rules> must");
        }
        catch (XmlException malformed)
        {
            throw new ArgumentException($"{file}: {malformed.Message}");
        }
    }

    /// <summary>The default settings refuse a DTD.</summary>
    private static XmlReader Open(string xml) => XmlReader.Create(new StringReader(xml), new XmlReaderSettings());

    private static string? Text(XElement element, string attribute) => element.Attribute(attribute)?.Value;

    private static bool IsSet(XElement element, string attribute) =>
        "true".Equals(Text(element, attribute), StringComparison.OrdinalIgnoreCase);

    private static string? SignerOf(PackageIndex index, int uid) => index.ForUid(uid).FirstOrDefault()?.Info.Signer;

    private static bool IsSystem(Passage passage) => Uids.IsRootOrSystem(passage.SenderUid)
        || passage.SendersPackages.ForUid(passage.SenderUid).Any(package => package.IsSystem);

    private static bool HasSameSigner(Passage passage) => passage.SenderUid == passage.ReceiverUid
        || (SignerOf(passage.SendersPackages, passage.SenderUid) is { } signer
            && signer == SignerOf(passage.ReceiversPackages, passage.ReceiverUid));

    private FirewallRule Rule(XElement rule)
    {
        var kind = rule.Name.ToString() switch
        {
            "activity" => RuleKind.Activity,
            "broadcast" => RuleKind.Broadcast,
            "service" => RuleKind.Service,
            _ => throw Error(rule, "is none of <activity>, <broadcast> and <service>"),
        };
        var conditions = rule.Elements().Where(each => each.Name != "intent-filter" && each.Name != "component-filter")
            .Select(Condition).ToArray();
        if (conditions.Length == rule.Elements().Count())
            throw Error(rule, "has no <intent-filter> or <component-filter>, so it would never match");
        return new(kind, Place(rule), IsSet(rule, "block"), IsSet(rule, "log"))
        {
            Filters = [.. rule.Elements("intent-filter").Select(Filter)],
            Components =
            [
                .. rule.Elements("component-filter").Select(each =>
                    ComponentName.Unflatten(Required(each, "name")) ?? throw Error(each, "has an invalid component name")),
            ],
            Conditions = passage => Array.TrueForAll(conditions, condition => condition(passage)),
        };
    }

    private IntentFilter Filter(XElement element) => element.Elements().Aggregate(new IntentFilter(), (filter, part) =>
        part.Name.ToString() switch
        {
            "action" => filter with { Actions = filter.Actions.Add(Required(part, "name")) },
            "cat" => filter with { Categories = filter.Categories.Add(Required(part, "name")) },
            "type" => filter with { Types = filter.Types.Add(Required(part, "name")) },
            "scheme" => filter with { Schemes = filter.Schemes.Add(Required(part, "name")) },
            "auth" => filter with
            {
                Authorities = filter.Authorities.Add(new(Required(part, "host"), Number(part, "port") ?? -1)),
            },
            "path" => filter with { Paths = filter.Paths.Add(Pattern(part)) },
            "ssp" => filter with { SchemeSpecificParts = filter.SchemeSpecificParts.Add(Pattern(part)) },
            _ => throw Error(part, "is none of <action>, <cat>, <type>, <scheme>, <auth>, <path> and <ssp>"),
        });

    private DataPattern Pattern(XElement part) =>
        Text(part, "literal") is { } literal ? new(PatternKind.Literal, literal)
        : Text(part, "prefix") is { } prefix ? new(PatternKind.Prefix, prefix)
        : Text(part, "sglob") is { } glob ? new(PatternKind.SimpleGlob, glob)
        : throw Error(part, "needs literal, prefix or sglob");

    private Predicate<Passage> Condition(XElement element)
    {
        var parts = element.Elements().Select(Condition).ToArray();
        return element.Name.ToString() switch
        {
            "and" => passage => Array.TrueForAll(parts, part => part(passage)),
            "or" => passage => Array.Exists(parts, part => part(passage)),
            "not" => parts is [var only] ? passage => !only(passage) : throw Error(element, "needs exactly one condition"),
            "action" => Compare(element, passage => passage.Intent.Action),
            "component" => Compare(element, passage => passage.Component?.Flatten()),
            "component-name" => Compare(element, passage => passage.Component?.ClassName),
            "component-package" => Compare(element, passage => passage.Component?.Package),
            "data" => Compare(element, passage => passage.Intent.Data?.ToString()),
            "host" => Compare(element, passage => passage.Intent.Data?.Host),
            "mime-type" => Compare(element, passage => passage.Intent.Type),
            "scheme" => Compare(element, passage => passage.Intent.Data?.Scheme),
            "path" => Compare(element, passage => passage.Intent.Data?.Path),
            "scheme-specific-part" => Compare(element, passage => passage.Intent.Data?.SchemeSpecificPart),
            "port" => Port(
                Number(element, "equals") ?? Number(element, "min"), Number(element, "equals") ?? Number(element, "max")),
            "category" when Required(element, "name") is var name => passage => passage.Intent.Categories.Contains(name),
            "sender-package" when Required(element, "name") is var name => passage =>
                passage.SendersPackages.Find(name) is { } named && Uids.AppId(named.Uid) == Uids.AppId(passage.SenderUid),
            "sender-permission" when Required(element, "name") is var name =>
                passage => PermissionRules.IsGranted(passage.SendersPackages, passage.SenderUid, name),
            "sender" => Required(element, "type") switch
            {
                "system" => IsSystem,
                "signature" => HasSameSigner,
                "system|signature" => passage => IsSystem(passage) || HasSameSigner(passage),
                "userId" => passage =>
                    PermissionRules.MayUse(passage.SendersPackages, null, false, passage.ReceiverUid, passage.SenderUid),
                _ => throw Error(element, "has a type other than system, signature, system|signature and userId"),
            },
            _ => throw Error(element, "is no condition"),
        };

        static Predicate<Passage> Port(int? min, int? max) =>
            passage => passage.Intent.Data?.Port is >= 0 and var port && !(port < min) && !(port > max);
    }

    private Predicate<Passage> Compare(XElement element, Func<Passage, string?> read)
    {
        var (how, operand) = element.Attributes().ToArray() is [var only] ? (only.Name.ToString(), only.Value) : ("", "");
        Predicate<string?> test = how switch
        {
            "equals" => text => text == operand,
            "startsWith" => text => text?.StartsWith(operand, StringComparison.Ordinal) == true,
            "contains" => text => text?.Contains(operand, StringComparison.Ordinal) == true,
            "pattern" => new DataPattern(PatternKind.SimpleGlob, operand).Matches,
            "regex" when Expression(element, operand) is var regex => text => text is not null && regex.IsMatch(text),
            "isNull" => text => text is null == IsSet(element, how),
            _ => throw Error(element, "needs exactly one of equals, startsWith, contains, pattern, regex and isNull"),
        };
        return passage => test(read(passage));
    }

    /// <summary>Without backtracking, no intent can hold system_server up.</summary>
    private Regex Expression(XElement element, string pattern)
    {
        try
        {
            return new Regex($@"\A(?:{pattern})\z", RegexOptions.NonBacktracking);
        }
        catch (Exception refusal) when (refusal is ArgumentException or NotSupportedException)
        {
            throw Error(element, $"has a regex that cannot be used: {refusal.Message}");
        }
    }

    private int? Number(XElement element, string attribute) => Text(element, attribute) is not { } text ? null
        : int.TryParse(text, out var number) ? number
        : throw Error(element, $"has no number in {attribute}");

    private string Required(XElement element, string attribute) =>
        Text(element, attribute) ?? throw Error(element, $"needs the attribute {attribute}");

    private string Place(XElement element) => $"{file}:{((IXmlLineInfo)element).LineNumber}";

    private ArgumentException Error(XElement element, string fault) => new($"{Place(element)}: <{element.Name}> {fault}");
}
