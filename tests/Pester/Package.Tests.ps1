BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # The list of repositories lives in the user's data folder, which these shells are given a new one of.
    function Invoke-Outside([scriptblock] $Script, [string[]] $Arguments) {
        $Script.ToString() | Set-Content "$TestDrive/outside.ps1"
        $saved, $env:XDG_DATA_HOME = $env:XDG_DATA_HOME,
            (New-Item -ItemType Directory "$TestDrive/data" -Force).FullName
        Push-Location $TestDrive
        try { $output = & $ShellCommand[0] $ShellCommand[1..3] -File outside.ps1 @Arguments 2>&1 }
        finally { Pop-Location; $env:XDG_DATA_HOME = $saved }
        $LASTEXITCODE | Should -Be 0 -Because "$output"
        $output
    }

    $null = Invoke-Outside -Arguments $RepositoryRoot {
        $ErrorActionPreference = 'Stop'
        & "$($args[0])/src/Build/New-Package.ps1" -Destination "$PWD/repository"
        $name = "test-$(New-Guid)"
        Register-PSResourceRepository -Name $name -Uri "$PWD/repository" -Trusted
        try { Save-PSResource PulseStates -Repository $name -Path (New-Item -ItemType Directory modules) -Quiet }
        finally { Unregister-PSResourceRepository -Name $name }
    }
    $version = (Get-Module PulseStates).Version
    $module = "$TestDrive/modules/PulseStates/$version"
}

Describe 'The package' {
    It 'is named for the version that the assemblies carry' {
        "$TestDrive/repository/PulseStates.$version.nupkg" | Should -Exist
        [Reflection.AssemblyName]::GetAssemblyName("$module/bin/PulseStates.dll").Version.ToString(3) |
            Should -Be "$version"
    }

    It 'holds <_>' -ForEach @(
        'bin/deps/runtimes/linux-x64/native/libSkiaSharp.so', 'bin/deps/runtimes/linux-arm64/native/libSkiaSharp.so'
        'bin/deps/runtimes/osx/native/libSkiaSharp.dylib', 'bin/deps/runtimes/win-x64/native/libSkiaSharp.dll'
        'en-US/about_PulseStates.help.txt', 'examples/Demo.ps1', 'docs/cmdlets.md'
    ) {
        "$module/$_" | Should -Exist
    }

    It 'has a notice for the font and for each assembly that is not its own' {
        $notices = Get-Content "$module/THIRD-PARTY-NOTICES.txt" -Raw
        $names = (Get-ChildItem "$module/bin" -Filter *.dll -Recurse).BaseName -notmatch '^(PulseStates|lib)'
        $names | Should -Not -Contain 'System.Management.Automation'
        foreach ($name in $names + 'Bitstream' + 'Permission is hereby granted') {
            $notices.Contains($name) | Should -BeTrue -Because $name
        }
    }

    It 'autoloads outside the checkout, after another YamlDotNet, and runs the job, a plot, a recipe and a lesson' {
        $packages = dotnet msbuild "$RepositoryRoot/tests/PulseStates.Tests" -getProperty:NuGetPackageRoot
        $other = Join-Path $packages 'yamldotnet/16.3.0/lib/net8.0/YamlDotNet.dll'
        $result = Invoke-Outside -Arguments $other {
            $ErrorActionPreference, $WarningPreference = 'Stop', 'SilentlyContinue'
            Add-Type -Path $args[0]
            $env:PSModulePath = "$PWD/modules" + [IO.Path]::PathSeparator + $env:PSModulePath
            New-PulseSimulation -PulseCount 1000 -ChannelCount 8 | Export-PulseArchive -Path pulses.ar
            $toas = Import-PulseArchive pulses.ar | Invoke-ScintillationNormalization | Remove-Rfi | Get-PulseFeature |
                Invoke-PulseClustering -ClusterCount 2, 3 | Measure-ClusterToa
            $early = [AppDomain]::CurrentDomain.GetAssemblies().Location -match 'deps.+(ScottPlot|SkiaSharp|YamlDotNet)'
            $toas | Export-PulsePlot errors.png
            'input: pulses.ar', 'output: results' | Set-Content recipe.yaml
            $null = Invoke-PulsePipeline recipe.yaml
            $base = (Get-Module PulseStates).ModuleBase
            $null = & "$base/examples/01-single-pulses.ps1" 6>$null
            @{
                Base     = @((Get-Module PulseStates).ModuleBase)
                Library  = [AppDomain]::CurrentDomain.GetAssemblies().Location -match 'PulseStates\.Core'
                Counts   = $toas.ClusterCount
                Early    = $early
                Yaml     = [YamlDotNet.Serialization.Deserializer].Assembly.GetName().Version.Major
                Synopsis = (Get-Help Export-PulsePlot).Synopsis
            } | ConvertTo-Json -Compress
        } | Select-Object -Last 1 | ConvertFrom-Json

        $result.Base | Should -Be (Resolve-Path $module).ProviderPath
        $isPrecompiled = Test-Path "$module/bin/deps/precompiled/*/PulseStates.Core.dll"
        $result.Library | Should -BeLike ($isPrecompiled ? '*deps?precompiled?*-*?PulseStates.Core.dll' :
            '*deps?PulseStates.Core.dll')
        $result.Counts | Should -Be 2, 3
        $result.Early | Should -BeNullOrEmpty -Because 'plots and recipes load their packages only when they are used'
        $result.Yaml | Should -Be 16
        $result.Synopsis | Should -Match 'PNG or SVG'
        (Get-Item "$TestDrive/errors.png").Length | Should -BeGreaterThan 10000
        "$TestDrive/results/toas.tim" | Should -Exist
    }
}
