using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.Providers;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Actors.SystemServices.Firewall;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.Activities;

/// <summary>Resolves a start, checks the caller's rights, and asks the task rules.</summary>
internal sealed class ActivityStarter(
    ActivityRoot root, IActorRef packageManager, ProcessLog log, BackgroundStarts background)
{
    private int _lastToken;
    private (int? Source, Intent Intent) _last;

    public required ActivityUriGrants UriGrants { get; init; }

    /// <summary>By user.</summary>
    public Dictionary<int, ImmutableList<PreferredActivity>> Preferences { get; } = [];

    public FirewallRules? Firewall { get; set; }

    public BackgroundStarts Background => background;

    /// <summary>Where the start under way is headed, or the last one went.</summary>
    public ActivitySupervisor Supervisor { get; private set; } = null!;

    private TaskStacks Stacks => Supervisor.Stacks;

    private PackageIndex Packages => Supervisor.Packages;

    private ImmutableList<PreferredActivity> Preferred => Preferences.GetValueOrDefault(Supervisor.User, []);

    /// <summary>Whether it made the last start and has not been returned to, so that its finish is part of that.</summary>
    public bool HasJustStarted(int token) =>
        _last.Source == token
        && (root.Holding(token)?.Top?.Token != token || _last.Intent.Has(IntentFlags.ActivityPreviousIsTop));

    /// <summary>With <paramref name="emptied"/>, the start fills that entry of Recents again.</summary>
    public StartResult Start(StartRequest request, CallingIdentity caller, int user, TaskRecord? emptied = null)
    {
        Supervisor = Destination(request, caller, user);
        var inTask = request.TaskId is { } id && !Uids.IsApp(caller.Uid)
            ? Stacks.Find(id) ?? throw new ArgumentException($"task {id} does not exist. 'tasks' lists those that do")
            : emptied;
        var sourceRecord = request.Source is { } token ? Supervisor.Find(token) : null;
        _last = (sourceRecord?.Token, request.Intent);
        var pending = Uids.IsRootOrSystem(caller.Uid) ? request.Pending : null;
        caller = pending?.Creator ?? caller;
        if (request.AsCaller && sourceRecord is not null && Uids.IsRootOrSystem(caller.Uid))
            caller = sourceRecord.LaunchedBy;
        var typed = request.Intent with { Type = request.Intent.Type ?? request.ResolvedType };
        var (choice, info) = Resolve(typed);
        var intent = info is null ? request.Intent : request.Intent with { Component = info.Name };
        log.Info(ActivitySupervisor.Tag, $"START u{Supervisor.User} {{{IntentText.Fields(intent)}}} from uid {caller.Uid}");
        List<string> reasons = [$"{sourceRecord?.Info.Name.SimpleName ?? Who(caller)} started {request.Intent}"];
        if (pending is not null)
            reasons.Add($"It did so through a PendingIntent that uid {pending.SenderUid} sent");
        if (typed.Type != request.Intent.Type)
            reasons.Add($"The provider of its data gave the type {typed.Type}");

        // A source that is finishing has left the stacks, and waits for no result.
        var source = sourceRecord is null ? null : Stacks.Activity(sourceRecord.Token);
        var resultTo = source is not null && request.RequestCode >= 0
            ? new ResultTarget(source.Token, request.RequestCode)
            : null;
        if (source is not null && intent.Has(IntentFlags.ActivityForwardResult))
        {
            if (resultTo is not null)
                return Refuse(StartResult.ForwardAndRequestConflict, null, reasons, "FORWARD_RESULT cannot have a request code");
            resultTo = source.ResultTo;
            Supervisor.Rearrange(Stacks.Replace(source with { ResultTo = null }));
            if (resultTo is not null)
                reasons.Add($"With FORWARD_RESULT, the result that {source.Label} owed is now the new activity's to give");
        }
        if (info is null)
        {
            var isExplicit = IntentResolver.Effective(intent).Component is not null;
            var failure = isExplicit ? StartResult.ClassNotFound : StartResult.IntentNotResolved;
            return Refuse(failure, resultTo, reasons, $"{choice.Reason}. 'why resolve INTENT' lists the near misses");
        }
        reasons.AddRange(HowResolved(request.Intent, choice, info));

        var uid = Packages.Find(info.Name.Package)!.Uid;
        if (PermissionRules.ComponentDenial(Packages, info, uid, caller.Uid) is { } denial)
            throw Deny(intent, caller, denial, resultTo, reasons);
        if (Firewall?.Check(new(RuleKind.Activity, typed with { Component = info.Name }, caller.Uid, uid, root.PackagesOf), log)
            is { } blocked)
            return Refuse(StartResult.Aborted, resultTo, reasons, blocked);
        var activity = new StackedActivity(++_lastToken, info, intent, uid, resultTo);
        var vouchedFor = request.AsCaller
            || (pending is not null && (pending.ByUser || Supervisor.HasVisibleActivity(pending.SenderUid)));
        var launch = new LaunchRequest(activity, source ?? sourceRecord?.Finished?.Activity, TaskOf(sourceRecord), HasInstance)
        {
            IsHome = choice.Chosen is not null && (IsHomeIntent(intent) || IsFactoryTest(intent, caller))
                && (request.Intent.Component is null || !Uids.IsApp(caller.Uid)),
            BackgroundUid = vouchedFor || background.MayComeToFront(caller.Uid, Supervisor, Packages) ? null : caller.Uid,
            InTask = inTask,
        };
        return Launch(launch, caller, reasons, staysHere: request.Display is not null);
    }

    private static IEnumerable<string> HowResolved(Intent asked, ActivityChoice choice, ActivityInfo info)
    {
        if (asked.Component is null)
            yield return $"{(choice.Chosen is null ? "The chooser opens" : $"It resolved to {info.Name}")}: {choice.Reason}";
        if (info.TargetActivity is not null)
            yield return $"{info.Name.SimpleName} is an activity-alias of {info.RealName.SimpleName}, and counts as it";
    }

    private static bool IsHomeIntent(Intent intent) =>
        intent is { Action: Intent.ActionMain, Data: null, Type: null }
        && intent.Categories is [Intent.CategoryHome or Launcher.SecondaryHome];

    /// <summary>The system starts that in place of Home.</summary>
    private static bool IsFactoryTest(Intent intent, CallingIdentity caller) =>
        intent.Action == Boot.BootWarnings.FactoryTestIntent.Action && Uids.IsRootOrSystem(caller.Uid);

    private static string Who(CallingIdentity caller) => caller.Uid switch
    {
        Uids.Shell => "The shell",
        _ when Uids.IsRootOrSystem(caller.Uid) => "The system",
        _ => $"The app with uid {caller.Uid}",
    };

    private (ActivityChoice, ActivityInfo?) Resolve(Intent intent)
    {
        var choice = IntentResolver.ChooseActivity(Packages, intent, Preferred);
        if (choice.Preferred != Preferred)
            packageManager.Tell(new ReviewPreferences(intent, Supervisor.User));
        return (choice, (ActivityInfo?)choice.Chosen?.Component ?? (choice.Candidates.IsEmpty ? null : SystemPackages.Resolver));
    }

    private bool HasInstance(int token) => Supervisor.Find(token)?.Process is not null;

    /// <summary>An activity that is finishing still belongs to its task, even if it was the last one there.</summary>
    private TaskRecord? TaskOf(ActivityRecord? record) => record switch
    {
        null => null,
        { Finished.Task: var left } => Stacks.Find(left.Id) ?? left with { Activities = [] },
        _ => Stacks.TaskOf(record.Token),
    };

    private StartResult Launch(LaunchRequest launch, CallingIdentity caller, List<string> reasons, bool staysHere)
    {
        Supervisor.Rearrange(Stacks with { NextTaskId = root.NextTaskId(Supervisor.User) });
        var decision = LaunchRules.Decide(Stacks, launch);
        var left = Supervisor;
        if (FindElsewhere(launch, decision) is var (other, task))
        {
            var where = staysHere ? $"moved to display {Supervisor.Display} from" : "is on";
            reasons.Add($"Task {task.Id} {where} display {other.Display}");
            if (staysHere)
                Supervisor.Adopt(left = other, task, inFront: false);
            else
                (Supervisor = other).Rearrange(other.Stacks with { NextTaskId = root.NextTaskId(other.User) });
            decision = LaunchRules.Decide(Stacks, launch);
        }
        if (!Supervisor.IsShown)
            reasons.Add($"User {Supervisor.User} is not the current one, so nothing is shown until it is");
        var record = new ActivityRecord(decision.Activity, caller, launch.SourceTask?.IsHome == true)
        {
            StateChanged = root.NoteState,
        };
        var recipient = decision.NewIntentFor is { } token ? Supervisor.Find(token)
            : decision.Result == StartResult.Success ? record
            : null;
        var grants = recipient is null ? [] : UriGrants.Grant(Packages, caller.Uid, launch.Activity.Intent, recipient);
        if (launch.BackgroundUid is { } uid)
            log.Warn(ActivitySupervisor.Tag, $"Background activity start [callingUid: {uid}; intent: {launch.Activity.Intent}]");
        else
            background.NoteActive(launch.Activity.Uid);
        Supervisor.Explain([.. reasons, .. decision.Change.Reasons, .. grants]);
        var target = Supervisor;
        // A display's Home that starts by itself does not take the focus.
        if (launch.BackgroundUid is null && !(launch.IsHome && caller.Uid == Uids.Root))
            root.Focus(target);
        target.Apply(decision, record);
        if (left != target)
            left.Reconcile();
        return decision.Result;
    }

    /// <summary>An activity starts others for its own user, on its own display. Other starts go to the default one.</summary>
    private ActivitySupervisor Destination(StartRequest request, CallingIdentity caller, int user)
    {
        if (request.Source is { } token && root.Holding(token) is { } own)
            return root.HasDisplay(own.Display) ? own : root.On(own.User, DisplayInfo.Default);
        if (request.Pending is { } pending && Uids.IsRootOrSystem(caller.Uid))
            user = Uids.User(pending.Creator.Uid);
        if (request.TaskId is { } id && root.WithTask(id) is { } named && named.User == user)
            return named;
        return (request.Display ?? DisplayInfo.Default) is var display && root.HasDisplay(display)
            ? root.On(user, display)
            : throw new ArgumentException($"display {display} does not exist. 'display list' shows those that do");
    }

    /// <summary>Before a start gets a new task, the user's other displays are searched for one that it would reuse.</summary>
    private (ActivitySupervisor, TaskRecord)? FindElsewhere(LaunchRequest launch, LaunchDecision here)
    {
        if (launch.IsHome || launch.InTask is not null || Stacks.Find(here.TaskId) is not null)
            return null;
        foreach (var other in root.Of(Supervisor.User).Where(other => other != Supervisor))
        {
            var choice = TaskFinder.Choose(other.Stacks, launch with { Activity = here.Activity });
            if (choice is { Found: true, Task: { IsHome: false } task })
                return (other, task);
        }
        return null;
    }

    private SecurityException Deny(
        Intent intent, CallingIdentity caller, string denial, ResultTarget? resultTo, List<string> reasons)
    {
        var source = _last.Source is { } token ? Supervisor.Find(token) : null;
        var process = source?.Process is { } app && app.Pid == caller.Pid ? app.ToString() : "null";
        var message = $"Permission Denial: starting {intent} from {process} (pid={caller.Pid}, uid={caller.Uid}) {denial}";
        log.Warn(ActivitySupervisor.Tag, message);
        Refuse(StartResult.Aborted, resultTo, reasons, denial.StartsWith("requires", StringComparison.Ordinal)
            ? $"{intent.Component} {denial} (android:permission), which the caller does not hold"
            : $"{intent.Component} is not exported (android:exported), so only its own app may start it");
        return new SecurityException(message);
    }

    private StartResult Refuse(StartResult result, ResultTarget? resultTo, List<string> reasons, string reason)
    {
        if (resultTo is not null)
            Supervisor.SendResult(resultTo, ActivityResult.Canceled, null);
        Supervisor.Explain([.. reasons, $"Nothing was started: {reason}"]);
        return result;
    }
}
