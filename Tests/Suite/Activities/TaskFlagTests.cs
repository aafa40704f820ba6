using static AndroidActors.Tests.Activities.Rule;

namespace AndroidActors.Tests.Activities;

/// <summary>The intent flags, alone and together, and where Back leads afterwards.</summary>
public sealed class TaskFlagTests
{
    [Fact]
    public Task NEW_TASK_stays_in_the_task_that_has_the_affinity() => HoldsAsync(
        "Main; Panel", "Panel NEW_TASK", "[Panel Main] home",
        "With NEW_TASK", "task 2 has Panel's taskAffinity, a.b");

    [Fact]
    public Task NEW_TASK_with_another_affinity_makes_a_task() => HoldsAsync(
        "Main; A taskAffinity=:a", "A NEW_TASK", "[A] [Main] home",
        "none has A's taskAffinity, a.b:a");

    [Fact]
    public Task NEW_TASK_with_the_intent_that_began_the_task_only_shows_the_task() => HoldsAsync(
        "Main; A taskAffinity=:a; B", "A NEW_TASK; B; A NEW_TASK", "[B A] [Main] home",
        "nothing was started");

    [Fact]
    public Task NEW_TASK_with_another_intent_for_the_root_adds_an_instance() => HoldsAsync(
        "Main; A taskAffinity=:a; B", "A NEW_TASK; B; A NEW_TASK -d x:1", "[A B A] [Main] home",
        "The intent differs");

    [Fact]
    public Task A_tap_adds_a_second_root_to_a_task_that_a_link_began() => HoldsAsync(
        "Main; A", "back; am Main -d x:1; A; tap", "[Main A Main] home",
        "The intent differs");

    [Fact]
    public Task A_tap_only_shows_a_task_that_another_activity_began() => HoldsAsync(
        "Main; A", "back; am A; tap", "[A] home",
        "RESET_TASK_IF_NEEDED an existing task is only shown");

    [Fact]
    public Task MULTIPLE_TASK_with_NEW_TASK_always_makes_a_task() => HoldsAsync(
        "Main; A", "A NEW_TASK MULTIPLE_TASK; A NEW_TASK MULTIPLE_TASK", "[A] [A] [Main] home",
        "MULTIPLE_TASK");

    [Fact]
    public Task MULTIPLE_TASK_alone_does_nothing() => HoldsAsync(
        "Main; A", "A MULTIPLE_TASK", "[A Main] home",
        "MULTIPLE_TASK makes no task without NEW_TASK");

    [Fact]
    public Task SINGLE_TOP_wins_over_MULTIPLE_TASK() => HoldsAsync(
        "Main; A", "A; A NEW_TASK MULTIPLE_TASK SINGLE_TOP", "[A Main] home",
        "SINGLE_TOP");

    [Fact]
    public Task NEW_DOCUMENT_makes_a_task_whatever_the_affinity() => HoldsAsync(
        "Main; A", "A NEW_DOCUMENT", "[A] [Main] home",
        "NEW_DOCUMENT implies NEW_TASK");

    [Fact]
    public Task SINGLE_TOP_reuses_the_top() => HoldsAsync(
        "Main; A", "A; A SINGLE_TOP", "[A Main] home",
        "The intent has SINGLE_TOP", "A got onNewIntent");

    [Fact]
    public Task CLEAR_TOP_replaces_a_standard_instance() => HoldsAsync(
        "Main; A; B", "A; B; A CLEAR_TOP", "[A Main] home",
        "CLEAR_TOP: B was above A", "so it was finished too");

    [Fact]
    public Task CLEAR_TOP_with_SINGLE_TOP_keeps_the_instance() => HoldsAsync(
        "Main; A; B", "A; B; A CLEAR_TOP SINGLE_TOP", "[A Main] home",
        "SINGLE_TOP, so the instance is kept", "A got onNewIntent");

    [Fact]
    public Task CLEAR_TOP_goes_to_the_nearest_instance() => HoldsAsync(
        "Main; A; B", "A; B; A; B; A CLEAR_TOP", "[A B A Main] home");

    [Fact]
    public Task CLEAR_TOP_without_an_instance_clears_nothing() => HoldsAsync(
        "Main; A; B", "B; A CLEAR_TOP", "[A B Main] home",
        "has no A to go back to");

    [Fact]
    public Task CLEAR_TOP_on_the_root_keeps_the_task() => HoldsAsync(
        "Main; A", "A; Main CLEAR_TOP", "[Main] home",
        "as the root of task 2");

    [Fact]
    public Task CLEAR_TOP_looks_into_another_task_only_with_NEW_TASK() => HoldsAsync(
        "Main; A taskAffinity=:a; B", "B; A NEW_TASK; Main CLEAR_TOP; Main CLEAR_TOP NEW_TASK", "[Main] [Main A] home");

    [Fact]
    public Task CLEAR_TASK_with_NEW_TASK_replaces_the_whole_task() => HoldsAsync(
        "Main; A; B", "A; B NEW_TASK CLEAR_TASK", "[B] home",
        "With CLEAR_TASK, Main and A were finished");

    [Fact]
    public Task CLEAR_TASK_alone_does_nothing() => HoldsAsync(
        "Main; A", "A CLEAR_TASK", "[A Main] home",
        "CLEAR_TASK does nothing without NEW_TASK");

    [Fact]
    public Task CLEAR_TASK_clears_the_task_of_the_target_and_not_of_the_caller() => HoldsAsync(
        "Main; A taskAffinity=:a; B", "B; A NEW_TASK; B; A NEW_TASK CLEAR_TASK; back", "[B Main] home");

    [Fact]
    public Task CLEAR_TASK_wins_over_CLEAR_TOP_and_SINGLE_TOP() => HoldsAsync(
        "Main; A", "A; A NEW_TASK CLEAR_TASK CLEAR_TOP SINGLE_TOP", "[A] home",
        "With CLEAR_TASK");

    [Fact]
    public Task A_cleared_task_still_answers_to_the_icon_that_began_it() => HoldsAsync(
        "Main; A", "A NEW_TASK CLEAR_TASK; tap", "[A] home",
        "shown as it was left");

    [Fact]
    public Task REORDER_TO_FRONT_moves_the_instance_to_the_top() => HoldsAsync(
        "Main; A; B", "A; B; Main REORDER_TO_FRONT", "[Main B A] home",
        "With REORDER_TO_FRONT", "Main got onNewIntent");

    [Fact]
    public Task Back_follows_the_new_order() => HoldsAsync(
        "Main; A; B", "A; B; A REORDER_TO_FRONT; back", "[B Main] home",
        "B is next in task 2");

    [Fact]
    public Task REORDER_TO_FRONT_without_an_instance_adds_one() => HoldsAsync(
        "Main; A", "A REORDER_TO_FRONT", "[A Main] home",
        "has no A");

    [Fact]
    public Task CLEAR_TOP_wins_over_REORDER_TO_FRONT() => HoldsAsync(
        "Main; A; B", "A; B; A REORDER_TO_FRONT CLEAR_TOP", "[A Main] home",
        "REORDER_TO_FRONT gives way");

    [Fact]
    public Task Back_from_an_emptied_task_leads_to_the_task_behind_it() => HoldsAsync(
        "Main; A taskAffinity=:a", "A NEW_TASK; back", "[Main] home",
        "Task 3 is empty", "task 2, with Main on top");

    [Fact]
    public Task TASK_ON_HOME_makes_Back_lead_to_Home() => HoldsAsync(
        "Main; A taskAffinity=:a", "A NEW_TASK TASK_ON_HOME; back", "home [Main]",
        "Home (TASK_ON_HOME)");

    [Fact]
    public Task TASK_ON_HOME_also_moves_Home_behind_an_existing_task() => HoldsAsync(
        "Main; A taskAffinity=:a", "A NEW_TASK; Main NEW_TASK TASK_ON_HOME", "[Main Main] home [A]",
        "With TASK_ON_HOME");

    [Fact]
    public Task TASK_ON_HOME_alone_does_nothing() => HoldsAsync(
        "Main; A", "A TASK_ON_HOME", "[A Main] home",
        "TASK_ON_HOME does nothing without NEW_TASK");

    [Fact]
    public Task NO_HISTORY_ends_the_activity_when_it_is_hidden() => HoldsAsync(
        "Main; A; B", "A NO_HISTORY; B", "[B Main] home",
        "A was started with NO_HISTORY");

    [Fact]
    public Task PREVIOUS_IS_TOP_lets_singleTop_look_past_the_caller() => HoldsAsync(
        "Main; A launchMode=singleTop; B", "A; B; A PREVIOUS_IS_TOP --finish", "[A Main] home",
        "With PREVIOUS_IS_TOP", "A got onNewIntent");

    [Fact]
    public Task RESET_TASK_IF_NEEDED_alone_does_nothing() => HoldsAsync(
        "Main; A finishOnTaskLaunch; B", "A; B RESET_TASK_IF_NEEDED", "[B A Main] home",
        "does nothing without NEW_TASK");

    [Fact]
    public Task A_caller_that_finishes_as_it_starts_another_is_replaced_by_it() => HoldsAsync(
        "Main; A", "A --finish", "[A] home",
        "Main started", "Main finished");

    [Fact]
    public Task A_caller_that_finishes_as_it_starts_another_task_is_not_behind_it() => HoldsAsync(
        "Main; A taskAffinity=:a", "A NEW_TASK --finish; back", "home");

    [Fact]
    public Task FinishAffinity_stops_at_another_affinity() => HoldsAsync(
        "Main; A taskAffinity=:a; B; C", "A; B; C; app finish-affinity", "[A Main] home",
        "finishAffinity", "C and B were finished");

    [Fact]
    public Task FinishAffinity_may_empty_the_task() => HoldsAsync(
        "Main; A", "A; app finish-affinity", "home",
        "Task 2 is empty");

    [Fact]
    public Task Back_on_Home_goes_nowhere() => HoldsAsync(
        "Main", "home; back", "home [Main]");

    [Fact]
    public Task The_shell_may_name_the_task() => HoldsAsync(
        "Main; A taskAffinity=:a", "home; am A --task 2", "[A Main] home",
        "--task names task 2");
}
