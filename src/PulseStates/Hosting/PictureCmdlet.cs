using PulseStates.Core.Formats;

namespace PulseStates.Hosting;

/// <summary>The base of the cmdlets that gather their input and draw all of it into one file.</summary>
public abstract class PictureCmdlet : PulseCmdlet
{
    private protected PictureCmdlet()
    {
    }

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Gives the file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected void Save(string target, int inputCount, Func<RunContext, byte[]> render)
    {
        if (inputCount == 0)
        {
            const string fault = "was not written, because nothing came down the pipeline.";
            WriteError(ErrorRecords.From(new PulseStatesException("InputRequired", fault, target), null));
            return;
        }

        bool isWritten = ShouldProcess(target) && Run(target, context => Store(target, render(context)));
        if (isWritten && PassThru)
        {
            WriteFile(target);
        }
    }

    private void Store(string target, byte[] content) =>
        AtomicFile.Write(target, Force, stream => stream.Write(content));
}
