namespace AndroidActors.Actors.Boot.Init;

/// <summary>The words that begin a line within a section, in Android 10 and since.</summary>
internal static class RcKeywords
{
    /// <summary>They need a kernel, a file system or a program.</summary>
    private const string OtherCommands =
        " bootchart chmod chown class_reset_post_data class_start_post_data copy copy_per_line domainname"
        + " enter_default_mount_ns exec exec_background exec_start export hostname ifup init_user0 insmod installkey"
        + " interface_restart interface_start interface_stop load_all_props load_exports load_system_props loglevel"
        + " mark_post_data mkdir mount mount_all parse_apex_configs perform_apex_config powerctl readahead remount_userdata"
        + " restorecon restorecon_recursive rm rmdir setrlimit swapoff swapon_all symlink sysclktz umount umount_all"
        + " update_linker_config verity_load_state verity_update_state wait write ";

    /// <summary>They set up a Linux process, and change nothing for an actor.</summary>
    private const string OtherOptions =
        " capabilities console enter_namespace file gentle_kill group interface ioprio keycodes memcg.limit_in_bytes"
        + " memcg.limit_percent memcg.limit_property memcg.soft_limit_in_bytes memcg.swappiness namespace oom_score_adjust"
        + " priority reboot_on_failure rlimit seclabel setenv shared_kallsyms shutdown sigstop socket stdio_to_kmsg"
        + " task_profiles timeout_period updatable user writepid ";

    /// <summary>Why this is no command, or null.</summary>
    public static string? CommandError(RcLine line) => line.Keyword switch
    {
        "load_persist_props" => ArgumentError(line, 0),
        "restart" or "class_restart" when line.Words is [_, "--only-if-running" or "--only-enabled", _] => null,
        "start" or "stop" or "restart" or "enable" or "trigger" => ArgumentError(line, 1),
        "class_start" or "class_stop" or "class_reset" or "class_restart" => ArgumentError(line, 1),
        "setprop" or "wait_for_prop" => ArgumentError(line, 2),
        _ => IsIn(OtherCommands, line.Keyword) ? null : Invalid(line),
    };

    /// <summary>Why this is no option of a service, or null.</summary>
    public static string? OptionError(RcLine line) => line.Keyword switch
    {
        "disabled" or "oneshot" or "override" => ArgumentError(line, 0),
        "critical" => null,
        "class" or "onrestart" when line.Words.Length == 1 => $"{line.Keyword} requires at least 1 argument",
        "class" => null,
        "onrestart" => CommandError(line with { Words = line.Words[1..] }),
        "restart_period" => ArgumentError(line, 1) ?? (int.TryParse(line.Words[1], out var seconds) && seconds >= 5
            ? null
            : "restart_period value must be an integer >= 5"),
        _ => IsIn(OtherOptions, line.Keyword) ? null : Invalid(line),
    };

    private static bool IsIn(string list, string word) =>
        !word.Contains(' ') && list.Contains($" {word} ", StringComparison.Ordinal);

    private static string Invalid(RcLine line) => $"Invalid keyword '{RcLine.Shown(line.Keyword)}'";

    private static string? ArgumentError(RcLine line, int count) =>
        line.Words.Length == count + 1 ? null : $"{line.Keyword} requires {count} argument{(count == 1 ? "" : "s")}";
}
