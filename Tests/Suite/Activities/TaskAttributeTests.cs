using static AndroidActors.Tests.Activities.Rule;

namespace AndroidActors.Tests.Activities;

/// <summary>The manifest attributes that shape tasks.</summary>
public sealed class TaskAttributeTests
{
    [Fact]
    public Task An_affinity_counts_only_with_NEW_TASK() => HoldsAsync(
        "Main; A taskAffinity=:a", "A", "[A Main] home",
        "counts only with NEW_TASK");

    [Fact]
    public Task A_root_with_an_empty_affinity_takes_in_no_NEW_TASK_start() => HoldsAsync(
        "Main taskAffinity=; Panel", "Panel NEW_TASK", "[Panel] [Main] home",
        "none has Panel's taskAffinity");

    [Fact]
    public Task Two_empty_affinities_do_not_match() => HoldsAsync(
        "Main taskAffinity=; A taskAffinity=", "A NEW_TASK", "[A] [Main] home",
        "taskAffinity=\"\"");

    [Fact]
    public Task A_root_with_an_empty_affinity_is_still_found_by_its_icon() => HoldsAsync(
        "Main taskAffinity=; A", "A; tap", "[A Main] home",
        "was begun by Main");

    [Fact]
    public Task Another_app_cannot_join_a_task_by_naming_its_affinity() => HoldsAsync(
        "Main; Other taskAffinity=a.b", "Other NEW_TASK", "[Other] [Main] home");

    [Fact]
    public Task The_activity_of_another_app_joins_the_task_of_its_caller() => HoldsAsync(
        "Main; Other", "Other", "[Other Main] home");

    [Fact]
    public Task AllowTaskReparenting_moves_an_activity_to_its_own_app_when_that_is_tapped() => HoldsAsync(
        "Main; OtherMain; OtherView allowTaskReparenting", "OtherView; tap c.d", "[OtherView OtherMain] home [Main]",
        "OtherView has allowTaskReparenting", "moved there from task 2");

    [Fact]
    public Task AllowTaskReparenting_moves_an_activity_out_when_its_host_is_tapped() => HoldsAsync(
        "Main; OtherView allowTaskReparenting", "OtherView; tap", "[Main] home [OtherView]",
        "so it left task 2");

    [Fact]
    public Task An_activity_that_owes_a_result_is_not_reparented() => HoldsAsync(
        "Main; OtherMain; OtherView allowTaskReparenting", "OtherView --for-result 1; tap c.d",
        "[OtherMain] home [OtherView Main]");

    [Fact]
    public Task Without_allowTaskReparenting_an_activity_stays() => HoldsAsync(
        "Main; OtherMain; OtherView", "OtherView; tap c.d", "[OtherMain] home [OtherView Main]");

    [Fact]
    public Task NoHistory_ends_an_activity_that_another_covers() => HoldsAsync(
        "Main; A noHistory; B", "A; B", "[B Main] home",
        "A has noHistory");

    [Fact]
    public Task NoHistory_ends_an_activity_on_Home() => HoldsAsync(
        "Main; A noHistory", "A; home", "home [Main]");

    [Fact]
    public Task NoHistory_spares_an_activity_that_is_still_visible() => HoldsAsync(
        "Main; A noHistory; B", "set B translucent true; A; B", "[B A Main] home");

    [Fact]
    public Task NoHistory_spares_an_activity_while_the_screen_is_off() => HoldsAsync(
        "Main; A noHistory", "A; sleep; wakeup", "[A Main] home");

    [Fact]
    public Task ClearTaskOnLaunch_leaves_only_the_root_after_a_tap() => HoldsAsync(
        "Main clearTaskOnLaunch; A; B", "A; B; tap", "[Main] home",
        "Main has clearTaskOnLaunch");

    [Fact]
    public Task ClearTaskOnLaunch_does_not_apply_to_Recents() => HoldsAsync(
        "Main clearTaskOnLaunch; A", "A; home; recents open 2", "[A Main] home");

    [Fact]
    public Task FinishOnTaskLaunch_ends_that_activity_alone_after_a_tap() => HoldsAsync(
        "Main; A finishOnTaskLaunch; B", "A; B; tap", "[B Main] home",
        "A has finishOnTaskLaunch");

    [Fact]
    public Task FinishOnTaskLaunch_takes_along_those_that_owe_it_a_result() => HoldsAsync(
        "Main; A finishOnTaskLaunch; B", "A; B --for-result 1; tap", "[Main] home",
        "B and A were finished");

    [Fact]
    public Task FinishOnTaskLaunch_spares_the_root() => HoldsAsync(
        "Main finishOnTaskLaunch; A", "A; tap", "[A Main] home");

    [Fact]
    public Task A_task_is_kept_however_long_it_is_idle() => HoldsAsync(
        "Main; A", "A; home; clock advance 29m; clock advance 1d; tap", "[A Main] home");

    [Fact]
    public Task AlwaysRetainTaskState_has_no_effect_and_why_says_so() => HoldsAsync(
        "Main alwaysRetainTaskState clearTaskOnLaunch; A", "A; tap", "[Main] home",
        "alwaysRetainTaskState, which has no effect");

    [Fact]
    public Task RelinquishTaskIdentity_passes_the_task_to_the_next_activity() => HoldsAsync(
        "Main relinquishTaskIdentity; A", "A", "[A Main] home",
        "Main has relinquishTaskIdentity", "counts as begun by A");

    [Fact]
    public Task A_relinquished_task_is_found_by_its_new_base() => HoldsAsync(
        "Main relinquishTaskIdentity; A taskAffinity=:a; B", "A; B; A NEW_TASK", "[B A Main] home",
        "was begun by A");

    [Fact]
    public Task The_identity_is_not_relinquished_to_another_app() => HoldsAsync(
        "Main relinquishTaskIdentity; Other", "Other; Other NEW_TASK", "[Other] [Other Main] home");

    [Fact]
    public Task An_alias_launches_as_its_target_does() => HoldsAsync(
        "Main; A launchMode=singleTop; Door targetActivity=.A", "A; Door", "[A Main] home",
        "Door is an activity-alias of A", "A got onNewIntent");

    [Fact]
    public Task An_alias_and_its_target_begin_the_same_task() => HoldsAsync(
        "Main; A taskAffinity=:a; B; Door targetActivity=.A", "Door NEW_TASK; B; A NEW_TASK", "[B Door] [Main] home",
        "shown as it was left");
}
