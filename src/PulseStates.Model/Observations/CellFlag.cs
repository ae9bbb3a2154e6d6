namespace PulseStates;

/// <summary>Why a cell is left out. The first reason stands.</summary>
internal static class CellFlag
{
    public const byte Clean = 0;

    /// <summary>The file gives it no weight.</summary>
    public const byte ZeroWeight = 1;

    /// <summary>It holds NaN or infinity, or is constant.</summary>
    public const byte Invalid = 2;

    /// <summary>The observation's RFI step i flags with FirstCleaner + i.</summary>
    public const byte FirstCleaner = 3;
}
