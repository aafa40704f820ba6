using System.Reflection;
using System.Runtime.CompilerServices;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Cli;

/// <summary>
/// A first boot is mostly the runtime loading types, one after another. This does a part of that on a second core, in the order
/// in which it is needed, while the command line is read and Akka starts. It changes no result.
/// </summary>
internal static class Preload
{
    private const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true, Name = "preload" }.Start();
    }

    private static void Run()
    {
        // Akka looks for an app.config even when it is given its settings.
        _ = Akka.Configuration.ConfigurationFactory.Load();
        _ = new BootPlan();
        IntentResolver.ChooseActivity(SystemPackages.Index, new Intent(Intent.ActionMain).WithCategory(Intent.CategoryHome), []);
        Array.ForEach(typeof(Parcel).Assembly.GetTypes(), PrepareIfInterface);
        Array.ForEach(typeof(SystemService).Assembly.GetTypes(), PrepareIfService);
        RuntimeHelpers.RunClassConstructor(typeof(VerbTable).TypeHandle);
        _ = Interpreter.IsComplete("true\n");
    }

    private static void PrepareIfInterface(Type type)
    {
        if (!type.IsInterface || !type.IsDefined(typeof(BinderInterfaceAttribute)))
            return;
        BinderContract.Of(type);
        DispatchProxy.Create(type, typeof(BinderProxy));
    }

    private static void PrepareIfService(Type type)
    {
        if (type.IsAbstract || !type.IsSubclassOf(typeof(SystemService)))
            return;
        foreach (var constructor in type.GetConstructors(Own))
            RuntimeHelpers.PrepareMethod(constructor.MethodHandle);
        foreach (var method in type.GetMethods(Own))
        {
            if (method.Name is not ("OnStartAsync" or "OnMessage" or "OnBootPhaseAsync"))
                continue;
            var machine = method.GetCustomAttribute<AsyncStateMachineAttribute>()?.StateMachineType;
            RuntimeHelpers.PrepareMethod((machine?.GetMethod("MoveNext", Own) ?? method).MethodHandle);
        }
    }
}
