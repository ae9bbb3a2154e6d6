global using PulseStates.Core.Storage;
