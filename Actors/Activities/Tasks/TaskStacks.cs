namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>All tasks of a display, as an immutable value. They are indexed, so that no rule has to visit them all.</summary>
internal sealed record TaskStacks
{
    private ImmutableDictionary<int, TaskRecord> ById { get; init; } = [];

    /// <summary>By negated Z, so that the front task comes first.</summary>
    private ImmutableSortedDictionary<long, int> Order { get; init; } = ImmutableSortedDictionary<long, int>.Empty;

    private ImmutableDictionary<int, ImmutableHashSet<int>> TasksByUid { get; init; } = [];

    private ImmutableDictionary<int, int> TaskByToken { get; init; } = [];

    private ImmutableHashSet<int> HomeTasks { get; init; } = [];

    private long Moves { get; init; }

    public static TaskStacks Empty { get; } = new();

    public int NextTaskId { get; init; } = 1;

    /// <summary>Front first.</summary>
    public IEnumerable<TaskRecord> Tasks => Order.Values.Select(id => ById[id]);

    public TaskRecord? Front => Tasks.FirstOrDefault();

    public TaskRecord? Rearmost => Order.IsEmpty ? null : ById[Order[Order.Keys.Last()]];

    public TaskRecord? Home => HomeTasks.Select(id => ById[id]).MaxBy(task => task.Z);

    public TaskRecord this[int id] => ById[id];

    public TaskRecord? Find(int id) => ById.GetValueOrDefault(id);

    public TaskRecord? TaskOf(int token) => TaskByToken.TryGetValue(token, out var id) ? ById[id] : null;

    public StackedActivity? Activity(int token) => TaskOf(token)?.Activities.Find(activity => activity.Token == token);

    /// <summary>The tasks that this uid began or has an activity in, front first.</summary>
    public IEnumerable<TaskRecord> TasksOf(int uid) =>
        TasksByUid.GetValueOrDefault(uid, []).Select(id => ById[id]).OrderByDescending(task => task.Z);

    /// <summary>Adds or replaces a task. One with no activities is removed.</summary>
    public TaskStacks Put(TaskRecord task)
    {
        var stacks = Remove(task.Id);
        if (task.Activities.IsEmpty)
            return stacks;
        var byUid = stacks.TasksByUid;
        foreach (var uid in UidsOf(task))
            byUid = byUid.SetItem(uid, byUid.GetValueOrDefault(uid, []).Add(task.Id));
        return stacks with
        {
            ById = stacks.ById.Add(task.Id, task),
            Order = stacks.Order.Add(-task.Z, task.Id),
            TasksByUid = byUid,
            TaskByToken = task.Activities.Aggregate(stacks.TaskByToken, (map, activity) => map.SetItem(activity.Token, task.Id)),
            HomeTasks = task.IsHome ? stacks.HomeTasks.Add(task.Id) : stacks.HomeTasks,
            NextTaskId = ById.ContainsKey(task.Id) ? NextTaskId : Math.Max(NextTaskId, task.Id + 1),
        };
    }

    public TaskStacks PutInFront(TaskRecord task)
    {
        var stacks = task.OnHome && !task.IsHome && Home is { } home ? PutInFront(home) : this;
        return (stacks with { Moves = stacks.Moves + 1 }).Put(task with { Z = stacks.Moves + 1 });
    }

    public TaskStacks PutAtBack(TaskRecord task) => (this with { Moves = Moves + 1 }).Put(task with { Z = -(Moves + 1) });

    public TaskStacks Without(int token) =>
        TaskOf(token) is { } task ? Put(task.With(task.Activities.RemoveAt(task.IndexOf(token)))) : this;

    public TaskStacks Replace(StackedActivity activity) => TaskOf(activity.Token) is { } task
        ? Put(task with { Activities = task.Activities.SetItem(task.IndexOf(activity.Token), activity) })
        : this;

    /// <summary>What the user sees, top first: everything down to the first activity that is not translucent.</summary>
    public IEnumerable<StackedActivity> Visible(Func<StackedActivity, bool> isTranslucent)
    {
        foreach (var task in Tasks)
        {
            for (var i = task.Activities.Count - 1; i >= 0; i--)
            {
                yield return task.Activities[i];
                if (!isTranslucent(task.Activities[i]))
                    yield break;
            }
            if (task.IsHome)
                yield break;
        }
    }

    private static IEnumerable<int> UidsOf(TaskRecord task) =>
        task.Activities.Select(activity => activity.Uid).Append(task.Base.Uid).Distinct();

    private TaskStacks Remove(int id)
    {
        if (Find(id) is not { } task)
            return this;
        var byUid = TasksByUid;
        foreach (var uid in UidsOf(task))
            byUid = byUid[uid].Remove(id) is { IsEmpty: false } rest ? byUid.SetItem(uid, rest) : byUid.Remove(uid);
        return this with
        {
            ById = ById.Remove(id),
            Order = Order.Remove(-task.Z),
            TasksByUid = byUid,
            TaskByToken = TaskByToken.RemoveRange(task.Activities.Select(activity => activity.Token)),
            HomeTasks = HomeTasks.Remove(id),
        };
    }
}
