# Compiles the library and its packages to ReadyToRun images, which spare a new process most of its JIT compilation.
# An image suits one platform, so each has a folder bin/deps/precompiled/<platform>; any other runs the portable IL.
# The build of src/PulseStates deletes the images that it outdates, so only missing ones are made here.

$Platforms = 'linux-x64', 'linux-arm64', 'osx-x64', 'osx-arm64', 'win-x64'
$PrecompiledAssemblies = 'PulseStates.Core', 'ScottPlot', 'SkiaSharp', 'YamlDotNet', 'FftFlat'

# As DependencyContext names it.
function Get-HostPlatform {
    $system = if ($IsWindows) { 'win' } elseif ($IsMacOS) { 'osx' } else { 'linux' }
    "$system-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()
}

# The path of crossgen2, or nothing if it cannot be restored.
function Find-Precompiler {
    $wanted = '-getProperty:NuGetPackageRoot,CompilerPackage,BundledNETCoreAppPackageVersion'
    $answer = dotnet msbuild "$PSScriptRoot/Precompiler" -restore -target:CollectPackageDownloads $wanted
    if ($LASTEXITCODE) { return }
    $found = ($answer | ConvertFrom-Json).Properties
    $tools = Join-Path $found.NuGetPackageRoot $found.CompilerPackage $found.BundledNETCoreAppPackageVersion 'tools'
    Join-Path $tools ($IsWindows ? 'crossgen2.exe' : 'crossgen2') | Where-Object { [IO.File]::Exists($_) }
}

function Get-PrecompilerOption([string] $Bin, [string] $Platform) {
    $system, $processor = $Platform -split '-'
    '--optimize', "--targetos:$($system -replace '^win$', 'windows')", "--targetarch:$processor"
    foreach ($folder in [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory(), $Bin, "$Bin/deps") {
        "--reference:$(Join-Path $folder '*.dll')"
    }
}

function Invoke-Precompiler([string] $Bin, [string[]] $Platform) {
    $missing = foreach ($target in $Platform) {
        foreach ($name in $PrecompiledAssemblies) {
            $image = "$Bin/deps/precompiled/$target/$name.dll"
            if (-not [IO.File]::Exists($image)) {
                @{ Platform = $target; Source = "$Bin/deps/$name.dll"; Image = $image }
            }
        }
    }
    if (-not $missing) { return }

    $compiler = Find-Precompiler
    if (-not $compiler) {
        Write-Warning 'The ReadyToRun compiler could not be restored. The module works, but starts more slowly.'
        return
    }

    foreach ($job in $missing) {
        # An image gets its name only when it is whole, so an interrupted build leaves none that cannot load.
        $partial = "$($job.Image).partial"
        $null = [IO.Directory]::CreateDirectory((Split-Path $partial))
        $said = & $compiler $job.Source "--out:$partial" @(Get-PrecompilerOption $Bin $job.Platform) 2>&1
        if ($LASTEXITCODE) { throw "Precompiling $($job.Source) for $($job.Platform) failed: $said" }
        [IO.File]::Move($partial, $job.Image, $true)
    }
}
