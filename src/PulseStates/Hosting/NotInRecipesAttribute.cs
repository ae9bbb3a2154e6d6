namespace PulseStates.Hosting;

/// <summary>Marks a parameter that has no key in a recipe. Every other setting of its cmdlets has one.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NotInRecipesAttribute : Attribute;
