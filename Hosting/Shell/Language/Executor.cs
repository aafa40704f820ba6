namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Runs a syntax tree: lists, pipelines, conditions and loops.</summary>
internal sealed class Executor(IEnumerable<ShellCommand> commands, IShellFiles? files)
{
    private const int BrokenPipe = 141;

    private readonly CommandTable _commands = new(commands, files);

    /// <summary>Runs in a copy of the shell, which absorbs assignments, <c>exit</c> and errors.</summary>
    public async Task<int> RunSubshellAsync(Node body, Frame frame) =>
        (await RunShellAsync(body, frame with { State = frame.State.Fork() })).Status;

    /// <summary>Runs the whole text of a shell.</summary>
    public async Task<(int Status, bool Exited)> RunShellAsync(Node body, Frame frame)
    {
        try
        {
            return (await RunAsync(body, frame with { LoopDepth = 0 }), false);
        }
        catch (StopSignal stop)
        {
            return (stop.Status, stop.EndsSession);
        }
        catch (ScriptError error)
        {
            await frame.ReportAsync(error.Message);
            return (1, false);
        }
    }

    private async Task<int> RunAsync(Node node, Frame frame)
    {
        frame.Cancellation.ThrowIfCancellationRequested();
        int status;
        // A compound command's failure was already judged where it happened, inside it.
        var judge = node is SimpleCommand or Pipeline or Subshell or Conditional or ArithmeticCommand;
        try
        {
            status = await DispatchAsync(node, frame);
        }
        catch (ShellException failure)
        {
            await frame.ReportAsync(failure.Message);
            (status, judge) = (failure.ExitCode, true);
        }
        frame.State.LastStatus = status &= 0xff;
        if (status == 0 || !judge || frame.IsTested)
            return status;
        if (frame.State.FirstFailure == 0)
            frame.State.FirstFailure = status;
        return frame.State.StopOnFailure ? throw new StopSignal(status, endsSession: false) : status;
    }

    private Task<int> DispatchAsync(Node node, Frame frame) => node switch
    {
        SimpleCommand command => RunSimpleAsync(command, frame),
        Sequence sequence => RunSequenceAsync(sequence, frame),
        AndOrList list => RunAndOrAsync(list, frame),
        Negation negation => RunNegationAsync(negation, frame),
        Pipeline pipeline => RunPipelineAsync(pipeline, frame),
        Subshell subshell => RunSubshellAsync(subshell.Body, frame),
        Redirected group => Redirections.RunAsync(
            group.Redirections, frame, ExpanderFor(frame), FilesFor(frame), inner => RunAsync(group.Command, inner)),
        IfClause clause => RunIfAsync(clause, frame),
        CaseClause clause => RunCaseAsync(clause, frame),
        WhileLoop loop => RunLoopAsync(loop.Body, frame, async inner => await SucceedsAsync(loop.Condition, inner) != loop.Until),
        ForLoop loop => RunForAsync(loop, frame),
        Conditional test => RunConditionalAsync(test, frame),
        _ => RunArithmeticAsync((ArithmeticCommand)node, frame),
    };

    private Expander ExpanderFor(Frame frame) => new(this, frame, FilesFor(frame));

    private IShellFiles? FilesFor(Frame frame) => RelativeFiles.For(files, frame);

    private async Task<bool> SucceedsAsync(Node condition, Frame frame) =>
        await RunAsync(condition, frame with { IsTested = true }) == 0;

    private async Task<int> RunSimpleAsync(SimpleCommand command, Frame frame)
    {
        var (state, expander) = (frame.State, ExpanderFor(frame));
        state.SubstitutionStatus = 0;
        var words = await expander.FieldsAsync(command.Words);
        return await Redirections.RunAsync(command.Redirections, frame, expander, FilesFor(frame), async inner =>
        {
            var before = state.Fork();
            try
            {
                foreach (var (name, value) in command.Assignments)
                {
                    state[name] = await expander.TextAsync(value);
                    if (!words.IsEmpty)
                        state.Export(name);
                }
                return words.IsEmpty ? state.SubstitutionStatus : await _commands.RunAsync(words, inner, this);
            }
            finally
            {
                // Assignments before a command hold for that command alone.
                foreach (var (name, _) in words.IsEmpty ? [] : command.Assignments)
                    state.Restore(name, before);
            }
        });
    }

    private async Task<int> RunSequenceAsync(Sequence sequence, Frame frame)
    {
        var status = 0;
        foreach (var item in sequence.Items)
            status = await RunAsync(item, frame);
        return status;
    }

    private async Task<int> RunAndOrAsync(AndOrList list, Frame frame)
    {
        var tested = frame with { IsTested = true };
        var status = await RunAsync(list.First, tested);
        foreach (var (i, (needsSuccess, command)) in list.Rest.Index())
        {
            if (needsSuccess == (status == 0))
                status = await RunAsync(command, i == list.Rest.Length - 1 ? frame : tested);
        }
        return status;
    }

    private async Task<int> RunNegationAsync(Negation negation, Frame frame) =>
        await SucceedsAsync(negation.Command, frame) ? 1 : 0;

    private async Task<int> RunPipelineAsync(Pipeline pipeline, Frame frame)
    {
        var pipes = pipeline.Stages.Skip(1).Select(_ => new ShellPipe(frame.Cancellation)).ToList();
        try
        {
            var statuses = await Task.WhenAll(pipeline.Stages.Select((stage, i) =>
                Task.Run(() => RunStageAsync(stage, frame, pipes.ElementAtOrDefault(i - 1), pipes.ElementAtOrDefault(i)))));
            frame.Cancellation.ThrowIfCancellationRequested();
            // A writer that we cut short has not failed.
            return frame.State.PipeFail ? statuses.LastOrDefault(status => status is not (0 or BrokenPipe)) : statuses[^1];
        }
        finally
        {
            pipes.ForEach(pipe => pipe.Dispose());
        }
    }

    private async Task<int> RunStageAsync(Node stage, Frame frame, ShellPipe? source, ShellPipe? sink)
    {
        frame = frame with { Input = source?.Input ?? frame.Input };
        frame = sink is null ? frame : frame with { Output = sink.Output, Cancellation = sink.WriterCancellation };
        try
        {
            return await RunSubshellAsync(stage, frame);
        }
        catch (OperationCanceledException) when (frame.Cancellation.IsCancellationRequested)
        {
            return BrokenPipe;
        }
        finally
        {
            sink?.CloseOutput();
            source?.CloseInput();
        }
    }

    private async Task<int> RunIfAsync(IfClause clause, Frame frame)
    {
        foreach (var (condition, body) in clause.Branches)
        {
            if (await SucceedsAsync(condition, frame))
                return await RunAsync(body, frame);
        }
        return clause.Else is null ? 0 : await RunAsync(clause.Else, frame);
    }

    private async Task<int> RunCaseAsync(CaseClause clause, Frame frame)
    {
        var expander = ExpanderFor(frame);
        var subject = await expander.TextAsync(clause.Subject);
        var choices = clause.Branches.SelectMany(branch => branch.Patterns, (branch, word) => (word, branch.Body));
        foreach (var (pattern, body) in choices)
        {
            if (Glob.Matches((await expander.OperandAsync(pattern)).Pattern, subject, frame.Cancellation))
                return await RunAsync(body, frame);
        }
        return 0;
    }

    private async Task<int> RunForAsync(ForLoop loop, Frame frame)
    {
        var items = new Queue<string>(await ExpanderFor(frame).FieldsAsync(loop.Items));
        return await RunLoopAsync(loop.Body, frame, _ =>
        {
            if (items.TryDequeue(out var item))
                frame.State[loop.Variable] = item;
            return Task.FromResult(item is not null);
        });
    }

    private async Task<int> RunLoopAsync(Node body, Frame outer, Func<Frame, Task<bool>> goesOn)
    {
        var (frame, status) = (outer with { LoopDepth = outer.LoopDepth + 1 }, 0);
        while (true)
        {
            try
            {
                if (!await goesOn(frame))
                    return status;
                status = await RunAsync(body, frame);
            }
            catch (LoopSignal signal) when (signal.Depth == frame.LoopDepth)
            {
                status = 0;
                if (signal.Breaks)
                    return status;
            }
            // An endless loop must not keep its thread from the device, or from whoever would cancel it.
            await Task.Yield();
        }
    }

    private async Task<int> RunConditionalAsync(Conditional test, Frame frame)
    {
        var expander = ExpanderFor(frame);
        List<Operand> operands = [];
        foreach (var word in test.Words)
            operands.Add(await expander.OperandAsync(word));
        return new TestExpression("[[", operands, FilesFor(frame), frame.Cancellation).Evaluate();
    }

    private async Task<int> RunArithmeticAsync(ArithmeticCommand command, Frame frame) =>
        Arithmetic.Evaluate(await ExpanderFor(frame).TextAsync(command.Expression), frame.State) != 0 ? 0 : 1;
}
