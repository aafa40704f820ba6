using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Firewall;

/// <summary>Keeps the rule files, and publishes their rules to those who start activities, services and receivers.</summary>
internal sealed class IntentFirewallService(SystemContext system) : AppFacingService(system), IIntentFirewall
{
    private const string KeyPrefix = "ifw/";
    private const int MaxFiles = 1000;

    private readonly Dictionary<string, ImmutableArray<FirewallRule>> _files = [];

    private IEnumerable<FirewallRule> Rules => _files.Keys.Order(StringComparer.Ordinal).SelectMany(name => _files[name]);

    public override async Task OnStartAsync()
    {
        foreach (var (key, xml) in (await Storage.ReadAsync(KeyPrefix)).Value)
            _files[key[KeyPrefix.Length..]] = new FirewallReader(key[KeyPrefix.Length..]).Read((string)xml);
        if (_files.Count > 0)
            Announce();
        await PublishAsync<IIntentFirewall>();
    }

    public async Task PutAsync(string name, string? xml)
    {
        EnforceShellOrSystem("changing the intent firewall", "WRITE_SECURE_SETTINGS");
        if (name.Length is 0 or > 255 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_'))
            throw new ArgumentException("a name has 1 to 255 letters, digits, dots, dashes and underscores");
        if (xml is null && !_files.ContainsKey(name))
            throw new ArgumentException($"there are no rules named {name}. 'dumpsys ifw' shows those that there are");
        if (_files.Count >= MaxFiles && !_files.ContainsKey(name))
            throw new InvalidOperationException($"the firewall already has {MaxFiles} files");
        var rules = xml is null ? [] : new FirewallReader(name).Read(xml);
        await Storage.WriteAsync(KeyPrefix + name, new Blob<object?>(xml));
        if (xml is null)
            _files.Remove(name);
        else
            _files[name] = rules;
        Announce();
    }

    protected override IEnumerable<string> Dump() => _files.Keys.Order(StringComparer.Ordinal).SelectMany(name => _files[name]
        .Select(rule => $"  {rule.Place} {rule.Kind.ToString().ToLowerInvariant()} block={Flag(rule.Blocks)} "
            + $"log={Flag(rule.Logs)} intent-filters={rule.Filters.Length} component-filters={rule.Components.Count}")
        .Prepend($"{name}:")).Prepend($"Intent firewall files: {_files.Count}");

    private void Announce()
    {
        Services.Publish(new FirewallRules([.. Rules]));
        Log.Info("IntentFirewall",
            $"Read new rules (A:{Count(RuleKind.Activity)} B:{Count(RuleKind.Broadcast)} S:{Count(RuleKind.Service)})");

        // As on Android, only the intent filters are counted.
        int Count(RuleKind kind) => Rules.Where(rule => rule.Kind == kind).Sum(rule => rule.Filters.Length);
    }
}
