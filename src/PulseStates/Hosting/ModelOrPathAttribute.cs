using PulseStates.Core.StateModels;

namespace PulseStates.Hosting;

/// <summary>Lets a parameter that takes a model also take the path of its file, as in -Model model.json.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ModelOrPathAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        SessionState session = engineIntrinsics.SessionState;
        try
        {
            return ((inputData as PSObject)?.BaseObject ?? inputData) switch
            {
                string written => ModelFile.Read(ShellPaths.One(session, written)),
                PathInfo resolved => ModelFile.Read(resolved.ProviderPath),
                FileSystemInfo file => ModelFile.Read(file.FullName),
                _ => inputData,
            };
        }
        catch (PulseStatesException exception)
        {
            throw new ArgumentTransformationMetadataException(exception.Message, exception);
        }
    }
}
