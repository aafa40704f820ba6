using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>Each user numbers its tasks in a range of its own. At the end of it, the numbers begin again.</summary>
internal static class TaskIds
{
    /// <summary>One start may make several tasks, as its reset sends activities to theirs.</summary>
    private const int Room = 100;

    public static int First(int user) => (user * Uids.PerUser) + 1;

    public static bool IsPastEnd(int user, int id) => id + Room >= (user + 1) * Uids.PerUser;

    /// <summary>The first id from <paramref name="wanted"/> on that has room behind it.</summary>
    public static int Free(int user, int wanted, IEnumerable<int> inUse)
    {
        int[] used = [.. inUse.Order()];
        return From(wanted) is var id && !IsPastEnd(user, id) ? id : From(First(user));

        int From(int start) => used.Aggregate(start, (free, taken) => taken >= free && taken < free + Room ? taken + 1 : free);
    }
}
