using Akka.Actor;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

// Runs the script's actions, from power-on to power-off.
internal sealed partial class InitActor
{
    /// <summary>
    /// How much a script may do without a pause. One that triggers itself would otherwise never let the device settle.
    /// </summary>
    private const int MaxEffort = 100_000;
    private const int RebootEffort = MaxEffort / 10;
    private const int MaxSkipped = 2000;

    private readonly Queue<RcLine> _commands = [];
    private readonly List<string> _skipped = [];
    private readonly HashSet<string> _skippedOnce = [];
    private ActionQueue _queue = new([]);
    private BootStep? _action;
    private Power _power;
    private string? _haltCause;
    private string? _scriptFailure;
    private long _effort;

    /// <summary>The script stands still while init waits for storage.</summary>
    private int _waits;

    private enum Power { On, Rebooting, Halted, Off }

    private bool ZygotesHaveEnded => !_services.Exists(service => service is { IsZygote: true, Actor: not null });

    private void PowerOn()
    {
        (_power, _scriptFailure) = (Power.On, null);
        (_properties, _queue) = (PropertyRules.OfImage(Kernel.Settings), new ActionQueue(plan.Script.Actions));
        _timeline.Clear();
        _skipped.Clear();
        _skippedOnce.Clear();
        DefineServices();
        foreach (var problem in plan.Script.Errors.Concat(plan.Script.MissingImports))
            Skip(problem);
        _queue.Boot(charger: _properties.GetValueOrDefault("ro.bootmode") == "charger");
        if (_runtime is not null)
            Await(LoadPersistentAsync());
    }

    private void ControlPower(string request)
    {
        switch (request.Split(','))
        {
            case ["reboot", "bootloader" or "recovery" or "fastboot" or "sideload" or "userspace" or "edl", ..] words:
                throw new NotSupportedException($"'{words[1]}' is not modelled: the device reboots only into Android");
            case ["reboot", ..]:
                _effort += RebootEffort;
                GoDown(Power.Rebooting);
                break;
            case ["shutdown", ..]:
                Halt("the device was shut down");
                break;
            default:
                throw new ArgumentException("it takes reboot or shutdown, and after a comma a reason");
        }
    }

    /// <summary>Only init and its two daemons stay, so that the shell can still say why, and reboot.</summary>
    private void Halt(string cause)
    {
        Log.Error(Tag, $"Halting: {cause}");
        _haltCause = cause;
        GoDown(Power.Halted);
    }

    private void GoDown(Power power)
    {
        if (_power == Power.Off)
            return;
        (_power, _hasBooted) = (power, _hasBooted && power != Power.Rebooting);
        DropActions();
        _services.FindAll(service => service.IsZygote).ForEach(Stop);
    }

    /// <summary>Does all that can be done without waiting.</summary>
    private void Advance()
    {
        while (_waits == 0)
        {
            if (_power == Power.Rebooting && ZygotesHaveEnded)
                Await(PowerCycleAsync());
            else if (_power == Power.On && NextCommand() is { } command)
                Await(RunAsync(command));
            else
                break;
        }
        if (_power == Power.Off && ZygotesHaveEnded)
            Context.Stop(Self);
        AskForRuntime();
    }

    private async Task PowerCycleAsync()
    {
        _services.FindAll(service => service.Program != RcProgram.NotModelled).ForEach(Stop);
        // Once servicemanager answers, it has logged the last of the old runtime.
        await Process.ServiceManager.ListServicesAsync();
        // What init logs before it starts logd is kept, as the kernel keeps it on Android.
        Process.Environment.Logd.Tell(new DaemonStopped());
        Process.Environment.Logd.Tell(new DaemonStarted(Process.Identity));
        PowerOn();
    }

    private RcLine? NextCommand()
    {
        while (_commands.Count == 0)
        {
            if (_action is not null && !_booted)
                Note(_action with { Took = BootTimer.Stamp - _action.Began });
            var before = _queue.Effort;
            var action = _queue.Next(_properties);
            _action = action is null ? null : new BootStep($"on {action.Name}", 0, BootTimer.Stamp, default, Clock.Uptime);
            _effort += _queue.Effort - before;
            if (action is null)
                return null;
            foreach (var command in action.Commands)
                _commands.Enqueue(command);
            if (_commands.TryPeek(out var first) && _effort <= MaxEffort)
                Log.Info(Tag, $"processing action ({action.Name}) from ({first.Place})");
        }
        var next = _commands.Dequeue();
        if ((_effort += next.Words.Length) <= MaxEffort)
            return next;
        _scriptFailure = $"{next.Place}: the init script goes round in circles, so the actions that were waiting are dropped";
        Skip(_scriptFailure);
        DropActions();
        return null;
    }

    private async Task RunAsync(RcLine command)
    {
        try
        {
            if (command.Keyword == "setprop")
                await SetPropertyAsync(Argument(command, 1), Argument(command, 2));
            else
                Run(command);
        }
        catch (Exception failure)
            when (failure is ArgumentException or NotSupportedException or InvalidOperationException or RemoteException)
        {
            Skip($"{command.Place}: {command}: {failure.Message}");
        }
    }

    private void Run(RcLine command)
    {
        switch (command.Words)
        {
            case ["trigger", _]:
                _queue.Trigger(Argument(command, 1));
                break;
            case ["start" or "stop" or "restart" or "enable", _]:
                Control(command.Keyword, Argument(command, 1));
                break;
            case ["restart", _, _] when Named(Argument(command, 2)) is var service:
                if (service.Actor is not null)
                    Restart(service);
                break;
            case ["class_start" or "class_stop" or "class_reset" or "class_restart", ..]:
                ControlClass(command, Argument(command, command.Words.Length - 1));
                break;
            case ["wait_for_prop", _, _] when _properties.GetValueOrDefault(Argument(command, 1), "") != Argument(command, 2):
                Skip($"{command.Place}: {command}: not modelled: whatever would set it does not run, so init goes on");
                break;
            case ["wait_for_prop" or "load_persist_props", ..]:
                break;
            default:
                Skip($"{command.Place}: {command}: not modelled");
                break;
        }
    }

    private string Argument(RcLine command, int index) =>
        PropertyRules.Expand(command.Words[index], _properties, out var error) ?? throw new ArgumentException(error);

    private void Await(Task work)
    {
        if (!work.IsCompletedSuccessfully)
            Detach(WaitAsync());

        async Task WaitAsync()
        {
            _waits++;
            await work;
            _waits--;
        }
    }

    private void RenewEffort() => _effort = 0;

    private void DropActions()
    {
        _queue.Clear();
        _commands.Clear();
    }

    /// <summary>Reports what was not done.</summary>
    private void Skip(string what)
    {
        Log.Warn(Tag, what);
        if (_skipped.Count < MaxSkipped && _skippedOnce.Add(what))
            _skipped.Add(what);
    }
}
