using static AndroidActors.Tests.Activities.Rule;

namespace AndroidActors.Tests.Activities;

/// <summary>The five launch modes, and documents.</summary>
public sealed class LaunchModeTests
{
    [Fact]
    public Task A_standard_activity_gets_a_new_instance_each_time() => HoldsAsync(
        "Main; A", "A; A", "[A A Main] home",
        "Without NEW_TASK");

    [Fact]
    public Task SingleTop_on_top_gets_the_intent() => HoldsAsync(
        "Main; A launchMode=singleTop", "A; A", "[A Main] home",
        "launchMode=singleTop", "A got onNewIntent");

    [Fact]
    public Task SingleTop_below_the_top_gets_a_new_instance() => HoldsAsync(
        "Main; A launchMode=singleTop; B", "A; B; A", "[A B A Main] home",
        "A has launchMode=singleTop, but A is not on top");

    [Fact]
    public Task SingleTop_whose_process_has_died_gets_a_new_instance() => HoldsAsync(
        "Main; A launchMode=singleTop", "A; home; am kill a.b; am A", "[A A Main] home",
        "no running instance");

    [Fact]
    public Task SingleTask_joins_the_task_that_has_its_affinity() => HoldsAsync(
        "Main; A launchMode=singleTask", "A", "[A Main] home",
        "launchMode=singleTask, which implies NEW_TASK", "has A's taskAffinity");

    [Fact]
    public Task SingleTask_with_an_affinity_of_its_own_begins_a_task() => HoldsAsync(
        "Main; A launchMode=singleTask taskAffinity=:a; B", "A; B", "[B A] [Main] home");

    [Fact]
    public Task SingleTask_finishes_what_is_above_it() => HoldsAsync(
        "Main; A launchMode=singleTask; B; C", "A; B; C; A", "[A Main] home",
        "B and C were above A", "A got onNewIntent");

    [Fact]
    public Task SingleTask_brings_its_whole_task_forward_and_Back_goes_through_it_first() => HoldsAsync(
        "Main; A taskAffinity=:a; B launchMode=singleTask taskAffinity=:a", "A NEW_TASK; B; Main NEW_TASK CLEAR_TOP; B; back",
        "[A] [Main] home");

    [Fact]
    public Task SingleTask_ignores_MULTIPLE_TASK() => HoldsAsync(
        "Main; A launchMode=singleTask", "A; A NEW_TASK MULTIPLE_TASK", "[A Main] home",
        "MULTIPLE_TASK is ignored");

    [Fact]
    public Task A_tap_on_a_singleTask_root_finishes_what_it_started() => HoldsAsync(
        "Main launchMode=singleTask; Confirm", "Confirm; home; tap", "[Main] home",
        "Main has launchMode=singleTask", "task 2 was begun by Main", "Confirm was above Main and was finished",
        "Main got onNewIntent");

    [Fact]
    public Task Recents_keeps_what_a_singleTask_root_started() => HoldsAsync(
        "Main launchMode=singleTask; Confirm", "Confirm; home; recents open 2", "[Confirm Main] home",
        "No intent is sent");

    [Fact]
    public Task SingleInstance_is_alone_in_its_task() => HoldsAsync(
        "Main; A launchMode=singleInstance; B", "A; B", "[B Main] [A] home",
        "The caller A has launchMode=singleInstance");

    [Fact]
    public Task Back_reaches_a_singleInstance_activity_only_after_the_task_in_front_of_it() => HoldsAsync(
        "Main; A launchMode=singleInstance; B", "A; B; back; back", "[A] home",
        "Task 2 is empty");

    [Fact]
    public Task SingleInstance_has_one_instance() => HoldsAsync(
        "Main; A launchMode=singleInstance; B", "A; B; A", "[A] [B Main] home",
        "its instance is in task 3", "A got onNewIntent");

    [Fact]
    public Task After_Home_a_singleInstance_activity_is_out_of_reach_of_Back() => HoldsAsync(
        "Main; A launchMode=singleInstance", "A; home; tap; back", "home [A]");

    [Fact]
    public Task SingleInstance_started_for_a_result_joins_the_caller() => HoldsAsync(
        "Main; A launchMode=singleInstance", "A --for-result 1", "[A Main] home",
        "started for a result");

    [Fact]
    public Task SingleInstancePerTask_is_always_a_root() => HoldsAsync(
        "Main; A launchMode=singleInstancePerTask", "A", "[A] [Main] home",
        "its root is another activity");

    [Fact]
    public Task SingleInstancePerTask_clears_its_task_down_to_itself() => HoldsAsync(
        "Main; A launchMode=singleInstancePerTask; B", "A; B; A", "[A] [Main] home",
        "B was above A");

    [Fact]
    public Task SingleInstancePerTask_gets_another_task_from_MULTIPLE_TASK() => HoldsAsync(
        "Main; A launchMode=singleInstancePerTask documentLaunchMode=never", "A; A MULTIPLE_TASK", "[A] [A] [Main] home");

    [Fact]
    public Task SingleInstancePerTask_that_is_never_a_document_drops_MULTIPLE_TASK_with_NEW_DOCUMENT() => HoldsAsync(
        "Main; A launchMode=singleInstancePerTask documentLaunchMode=never", "A; A NEW_DOCUMENT MULTIPLE_TASK",
        "[A] [Main] home",
        "documentLaunchMode=never");

    [Fact]
    public Task IntoExisting_has_one_task_for_each_URI() => HoldsAsync(
        "Main; A documentLaunchMode=intoExisting; B", "A -d x:1; B; A -d x:2; A -d x:1", "[A] [A] [Main] home",
        "documentLaunchMode=intoExisting", "for the same URI", "B was above A");

    [Fact]
    public Task Always_has_one_task_for_each_start() => HoldsAsync(
        "Main; A documentLaunchMode=always", "A -d x:1; A -d x:1", "[A] [A] [Main] home",
        "documentLaunchMode=always");

    [Fact]
    public Task Never_overrides_NEW_DOCUMENT() => HoldsAsync(
        "Main; A documentLaunchMode=never", "A NEW_DOCUMENT MULTIPLE_TASK", "[A Main] home",
        "documentLaunchMode=never");

    [Fact]
    public Task SingleTask_overrides_NEW_DOCUMENT() => HoldsAsync(
        "Main; A launchMode=singleTask", "A NEW_DOCUMENT", "[A Main] home",
        "NEW_DOCUMENT and MULTIPLE_TASK are ignored");

    [Fact]
    public Task The_task_of_a_document_is_not_found_by_affinity() => HoldsAsync(
        "Main; A; B", "A NEW_DOCUMENT; B NEW_TASK", "[B Main] [A] home");
}
