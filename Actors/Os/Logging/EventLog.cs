using System.Buffers.Binary;
using System.Collections.Frozen;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>The binary form of the events buffer: numbered tags and typed values.</summary>
internal static class EventLog
{
    private const int MaxData = 4064;

    private enum Kind : byte { Int, Long, String, List }

    /// <summary>Android 10's numbers, as in <c>/system/etc/event-log-tags</c>.</summary>
    public static FrozenDictionary<string, int> Tags { get; } = new (int Number, string Name)[]
    {
        (1006, "liblog"),
        (2719, "configuration_changed"), (2728, "power_screen_state"), (2802, "watchdog"),
        (3000, "boot_progress_start"), (3010, "boot_progress_system_run"), (3020, "boot_progress_preload_start"),
        (3030, "boot_progress_preload_end"), (3040, "boot_progress_ams_ready"), (3050, "boot_progress_enable_screen"),
        (3060, "boot_progress_pms_start"), (3070, "boot_progress_pms_system_scan_start"),
        (3080, "boot_progress_pms_data_scan_start"), (3090, "boot_progress_pms_scan_end"), (3100, "boot_progress_pms_ready"),
        (30001, "am_finish_activity"), (30002, "am_task_to_front"), (30003, "am_new_intent"), (30004, "am_create_task"),
        (30005, "am_create_activity"), (30006, "am_restart_activity"), (30007, "am_resume_activity"), (30008, "am_anr"),
        (30009, "am_activity_launch_time"), (30010, "am_proc_bound"), (30011, "am_proc_died"), (30013, "am_pause_activity"),
        (30014, "am_proc_start"), (30015, "am_proc_bad"), (30016, "am_proc_good"), (30017, "am_low_memory"),
        (30018, "am_destroy_activity"), (30019, "am_relaunch_resume_activity"), (30020, "am_relaunch_activity"),
        (30021, "am_on_paused_called"), (30022, "am_on_resume_called"), (30023, "am_kill"),
        (30024, "am_broadcast_discard_filter"), (30025, "am_broadcast_discard_app"), (30030, "am_create_service"),
        (30031, "am_destroy_service"), (30032, "am_process_crashed_too_much"), (30033, "am_drop_process"),
        (30034, "am_service_crashed_too_much"), (30035, "am_schedule_service_restart"), (30036, "am_provider_lost_process"),
        (30037, "am_process_start_timeout"), (30039, "am_crash"), (30041, "am_switch_user"), (30043, "am_set_resumed_activity"),
        (30040, "am_wtf"), (30048, "am_stop_activity"), (30049, "am_on_stop_called"), (30050, "am_mem_factor"),
        (30052, "am_uid_running"), (30053, "am_uid_stopped"), (30054, "am_uid_active"), (30055, "am_uid_idle"),
        (30056, "am_stop_idle_service"),
        (30057, "am_on_create_called"), (30058, "am_on_restart_called"), (30059, "am_on_start_called"),
        (30060, "am_on_destroy_called"), (30062, "am_on_activity_result_called"),
        (30064, "am_on_top_resumed_gained_called"), (30065, "am_on_top_resumed_lost_called"),
        (51400, "ifw_intent_matched"),
    }.ToFrozenDictionary(tag => tag.Name, tag => tag.Number);

    /// <summary>One value bare, several as a list. What is no number goes as its text, cut to the room that is left.</summary>
    public static byte[] Encode(ReadOnlySpan<object?> values, string[] texts)
    {
        Span<byte> data = stackalloc byte[MaxData];
        var at = 0;
        if (values.Length != 1)
            (data[0], data[1], at) = ((byte)Kind.List, (byte)values.Length, 2);
        for (var i = 0; i < values.Length; i++)
        {
            var roomForTheRest = (values.Length - i - 1) * (1 + sizeof(long));
            at += Write(data[at..^roomForTheRest], values[i], texts[i]);
        }
        return data[..at].ToArray();
    }

    private static int Write(Span<byte> data, object? value, string text)
    {
        switch (value)
        {
            case int number:
                data[0] = (byte)Kind.Int;
                BinaryPrimitives.WriteInt32LittleEndian(data[1..], number);
                return 1 + sizeof(int);
            case long number:
                data[0] = (byte)Kind.Long;
                BinaryPrimitives.WriteInt64LittleEndian(data[1..], number);
                return 1 + sizeof(long);
            default:
                data[0] = (byte)Kind.String;
                System.Text.Unicode.Utf8.FromUtf16(text, data[(1 + sizeof(int))..], out _, out var length);
                BinaryPrimitives.WriteInt32LittleEndian(data[1..], length);
                return 1 + sizeof(int) + length;
        }
    }
}
