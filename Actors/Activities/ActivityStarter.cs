using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.Providers;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities;

/// <summary>Takes a start from its intent to its decision: resolves it, checks the caller's rights, and asks the task rules.</summary>
internal sealed class ActivityStarter(
    ActivitySupervisor supervisor, IActorRef packageManager, ProcessLog log, Clock clock, TimeSpan backgroundGrace)
{
    private readonly Dictionary<int, TimeSpan> _lastActive = [];
    private int _lastToken;

    public PackageIndex Packages { get; set; } = PackageIndex.Empty;

    public required ActivityUriGrants UriGrants { get; init; }

    public ImmutableList<PreferredActivity> Preferred { get; set; } = [];

    /// <summary>The activity that made the last start, if an activity did.</summary>
    public ActivityRecord? LastSource { get; private set; }

    /// <summary>An app that has just started or finished an activity may start another, even if it is no longer visible.</summary>
    public void NoteActive(int uid) => _lastActive[uid] = clock.Uptime;

    public StartResult Start(StartRequest request, CallingIdentity caller, int? recentTaskId = null)
    {
        var inTask = request.TaskId is { } id && !Uids.IsApp(caller.Uid)
            ? supervisor.Stacks.Find(id) ?? throw new ArgumentException($"task {id} does not exist. 'tasks' lists those that do")
            : null;
        var sourceRecord = request.Source is { } token ? supervisor.Find(token) : null;
        if (request.AsCaller && sourceRecord is not null && Uids.IsRootOrSystem(caller.Uid))
            caller = sourceRecord.LaunchedBy;
        var source = sourceRecord is null ? null : supervisor.Stacks.Activity(sourceRecord.Token);
        var typed = request.Intent with { Type = request.Intent.Type ?? request.ResolvedType };
        var choice = IntentResolver.ChooseActivity(Packages, typed, Preferred);
        if (choice.Preferred != Preferred)
            packageManager.Tell(new ReviewPreferences(typed));
        var info = (ActivityInfo?)choice.Chosen?.Component ?? (choice.Candidates.IsEmpty ? null : SystemPackages.Resolver);
        var intent = info is null ? request.Intent : request.Intent with { Component = info.Name };
        log.Info(ActivitySupervisor.Tag, $"START u{Uids.User(caller.Uid)} {{{IntentText.Fields(intent)}}} from uid {caller.Uid}");
        var reasons = new List<string> { $"{sourceRecord?.Info.Name.SimpleName ?? Who(caller)} started {request.Intent}" };
        if (typed.Type != request.Intent.Type)
            reasons.Add($"The provider of its data gave the type {typed.Type}");
        LastSource = sourceRecord;

        var resultTo = source is not null && request.RequestCode >= 0 ? new ResultTarget(source.Token, request.RequestCode) : null;
        if (source is not null && intent.Has(IntentFlags.ActivityForwardResult))
        {
            if (resultTo is not null)
                return Refuse(StartResult.ForwardAndRequestConflict, null, reasons, "FORWARD_RESULT cannot be combined with a request code");
            resultTo = source.ResultTo;
            supervisor.Rearrange(supervisor.Stacks.Replace(source with { ResultTo = null }));
            if (resultTo is not null)
                reasons.Add($"With FORWARD_RESULT, the result that {source.Label} owed is now the new activity's to give");
        }
        if (info is null)
        {
            var failure = IntentResolver.Effective(intent).Component is null ? StartResult.IntentNotResolved : StartResult.ClassNotFound;
            return Refuse(failure, resultTo, reasons, $"Nothing was started: {choice.Reason}. 'why resolve INTENT' lists the near misses");
        }
        if (request.Intent.Component is null)
            reasons.Add(choice.Chosen is null ? $"The chooser opens: {choice.Reason}" : $"It resolved to {info.Name}: {choice.Reason}");
        if (info.TargetActivity is not null)
            reasons.Add($"{info.Name.SimpleName} is an activity-alias of {info.RealName.SimpleName}, and counts as that activity");

        var uid = Packages.Find(info.Name.Package)!.Uid;
        if (PermissionRules.ComponentDenial(Packages, info, uid, caller.Uid) is { } denial)
            throw Deny(intent, caller, denial, resultTo, reasons);
        var launch = new LaunchRequest(new StackedActivity(++_lastToken, info, intent, uid, resultTo), source)
        {
            SourceIsFinishing = sourceRecord is not null && source is null,
            IsHome = choice.Chosen is not null && IsHomeIntent(intent) && (request.Intent.Component is null || !Uids.IsApp(caller.Uid)),
            FromBackground = !request.AsCaller && !MayComeToFront(caller.Uid),
            InTask = inTask,
            RecentTaskId = recentTaskId,
        };
        return Launch(launch, caller, reasons);
    }

    private static bool IsHomeIntent(Intent intent) =>
        intent is { Action: Intent.ActionMain, Categories: [Intent.CategoryHome], Data: null, Type: null };

    private static string Who(CallingIdentity caller) => caller.Uid switch
    {
        Uids.Shell => "The shell",
        _ when Uids.IsRootOrSystem(caller.Uid) => "The system",
        _ => $"The app with uid {caller.Uid}",
    };

    private StartResult Launch(LaunchRequest launch, CallingIdentity caller, List<string> reasons)
    {
        var fromHome = launch.Source is { } source && supervisor.Stacks.TaskOf(source.Token)!.IsHome;
        var decision = LaunchRules.Decide(supervisor.Stacks, launch);
        var record = new ActivityRecord(decision.Activity, caller, fromHome);
        var recipient = decision.NewIntentFor is { } token ? supervisor.Find(token) : decision.Result == StartResult.Success ? record : null;
        var grants = recipient is null ? [] : UriGrants.Grant(Packages, caller.Uid, launch.Activity.Intent, recipient);
        if (launch.FromBackground)
            log.Warn(ActivitySupervisor.Tag, $"Background activity start [callingUid: {caller.Uid}; intent: {launch.Activity.Intent}]");
        else
            NoteActive(launch.Activity.Uid);
        supervisor.Explain([.. reasons, .. decision.Change.Reasons, .. grants]);
        supervisor.Apply(decision, record);
        return decision.Result;
    }

    /// <summary>Android 10's limit on starts from the background.</summary>
    private bool MayComeToFront(int uid) =>
        !Uids.IsApp(uid)
        || supervisor.HasVisibleActivity(uid)
        || supervisor.Stacks.Front?.Activities.Exists(activity => activity.Uid == uid) == true
        || (_lastActive.TryGetValue(uid, out var active) && clock.Uptime - active < backgroundGrace)
        || PermissionRules.IsGranted(Packages, uid, "android.permission.SYSTEM_ALERT_WINDOW");

    private SecurityException Deny(Intent intent, CallingIdentity caller, string denial, ResultTarget? resultTo, List<string> reasons)
    {
        var process = LastSource?.Process is { } app && app.Pid == caller.Pid ? app.ToString() : "null";
        var message = $"Permission Denial: starting {intent} from {process} (pid={caller.Pid}, uid={caller.Uid}) {denial}";
        log.Warn(ActivitySupervisor.Tag, message);
        Refuse(StartResult.Aborted, resultTo, reasons, denial.StartsWith("requires", StringComparison.Ordinal)
            ? $"Nothing was started: {intent.Component} {denial} (android:permission), which the caller does not hold"
            : $"Nothing was started: {intent.Component} is not exported (android:exported), so only its own app may start it");
        return new SecurityException(message);
    }

    private StartResult Refuse(StartResult result, ResultTarget? resultTo, List<string> reasons, string reason)
    {
        if (resultTo is not null)
            supervisor.SendResult(resultTo, ActivityResult.Canceled, null);
        supervisor.Explain([.. reasons, reason]);
        return result;
    }
}
