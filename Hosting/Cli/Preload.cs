using System.Reflection;
using System.Runtime.CompilerServices;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.Cli;

/// <summary>
/// A first boot is mostly the runtime loading types, one after another. This does a part of that on a second core, while the
/// command line is read and Akka starts. It changes no result.
/// </summary>
internal static class Preload
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true, Name = "preload" }.Start();
    }

    private static void Run()
    {
        var steps = Environment.GetEnvironmentVariable("PRE") ?? "";
        foreach (var step in steps)
        {
            if (step == 'c')
                _ = DeviceConfig.Defaults;
            if (step == 'b')
                _ = new BootPlan();
            if (step == 'p')
                foreach (var contract in typeof(Parcel).Assembly.GetTypes())
                {
                    if (!contract.IsInterface || !contract.IsDefined(typeof(BinderInterfaceAttribute)))
                        continue;
                    BinderContract.Of(contract);
                    DispatchProxy.Create(contract, typeof(BinderProxy));
                }
            if (step == 's')
                foreach (var type in typeof(SystemService).Assembly.GetTypes())
                {
                    if (type.IsSubclassOf(typeof(SystemService)) && !type.IsAbstract)
                        Prepare(type);
                }
            if (step == 'v')
                RuntimeHelpers.RunClassConstructor(typeof(VerbTable).TypeHandle);
        }
    }

    private static void Prepare(Type service)
    {
        const BindingFlags All = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        foreach (var constructor in service.GetConstructors(All))
            RuntimeHelpers.PrepareMethod(constructor.MethodHandle);
        foreach (var method in service.GetMethods(All))
        {
            if (method.Name is not ("OnStartAsync" or "OnMessage" or "OnBootPhaseAsync"))
                continue;
            var body = method.GetCustomAttribute<AsyncStateMachineAttribute>()?.StateMachineType.GetMethod("MoveNext", All) ?? method;
            RuntimeHelpers.PrepareMethod(body.MethodHandle);
        }
    }
}
