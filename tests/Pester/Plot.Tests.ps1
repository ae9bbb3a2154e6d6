BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $observation = New-PulseSimulation -PulseCount 400 -ChannelCount 8 -Source 'it''s $odd' |
        Invoke-ScintillationNormalization | Remove-Rfi Clfd -ClfdThreshold 2.5
    $features = $observation | Get-PulseFeature
    $clusterings = $features | Invoke-PulseClustering -ClusterCount 2, 3
    $toas = $clusterings | Measure-ClusterToa
    $model = $clusterings[0] | New-PulseStateModel
    $pieces = $observation | Split-PulseObservation -PulseCount 200

    function Get-SvgText([string] $Path) { ([xml](Get-Content -LiteralPath $Path `
        -Raw)).GetElementsByTagName('text').InnerText.Trim() }
}

Describe 'Export-PulsePlot' {
    BeforeEach { Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)") }
    AfterEach { Pop-Location }

    It 'draws <Make> as <Text>' -ForEach @(
        @{ Make = { $observation }; Text = 'pulse stack' }
        @{ Make = { $observation | Get-PulseProfile }; Text = 'mean profile' }
        @{ Make = { $observation | Get-DynamicSpectrum }; Text = 'dynamic spectrum' }
        @{ Make = { $observation | Get-RfiMask }; Text = 'cells are flagged' }
        @{ Make = { $observation | Get-PulseWindow }; Text = 'its windows' }
        @{ Make = { $features }; Text = 'pulse features' }
        @{ Make = { $observation | Get-PulseFeature -PerPulse | Select-Object -Index 7 }; Text = 'pulse 7' }
        @{ Make = { $clusterings[1] }; Text = 'KMeans, 3 clusters' }
        @{ Make = { $clusterings[0] | Get-TwoStatePrecision }; Text = 'two states' }
        @{ Make = { $toas[0] }; Text = 'profile of each cluster' }
        @{ Make = { $toas[0].Clusters }; Text = 'mean profiles' }
        @{ Make = { $toas }; Text = 'against the number of clusters' }
        @{ Make = { $model }; Text = '% of pulses' }
        @{ Make = { $pieces | Measure-PulseToa }; Text = 'Conventional: scatter' }
        @{ Make = { $pieces | Measure-ClusterToa -Model $model }; Text = 'State-weighted: scatter' }
        @{ Make = { $pieces | Measure-ClusterToa -Model $model | Merge-ClusterToa }; Text = 'profile of each cluster' }
    ) {
        & $Make | Export-PulsePlot picture.svg -ErrorAction Stop
        (Get-SvgText picture.svg) -match $Text | Should -Not -BeNullOrEmpty
    }

    It 'writes a PNG of the width asked for, under a name with brackets, at the location of the shell' {
        $file = $toas | Export-PulsePlot 'k [1].PNG' -Width 512 -PassThru
        ($file | Get-Item).FullName | Should -Be (Join-Path $PWD 'k [1].PNG')
        [Convert]::ToHexString([IO.File]::ReadAllBytes($file)[0..19]) |
            Should -Be '89504E470D0A1A0A0000000D4948445200000200'
    }

    It 'takes a title, and names lines by a property' {
        $toas | Select-Object -First 1 | ForEach-Object { $_.psobject.Copy() | Add-Member Run first -PassThru } |
            Export-PulsePlot k.svg -GroupBy Run -Title Mine
        Get-SvgText k.svg | Should -Contain first
        Get-SvgText k.svg | Should -Contain Mine
    }

    It 'keeps a file unless -Force is given, and writes nothing under -WhatIf' {
        'mine' | Set-Content k.png
        { $toas | Export-PulsePlot k.png } | Should -Throw -ErrorId 'FileExists,*'
        $toas | Export-PulsePlot k.png -Force -WhatIf
        Get-Content k.png | Should -Be mine
        ($toas | Export-PulsePlot k.png -Force -PassThru).Length | Should -BeGreaterThan 10000
    }

    It 'refuses <Call> with <Id>, and leaves no file' -ForEach @(
        @{ Call = { $toas | Export-PulsePlot k.jpg }; Id = 'InvalidSetting'; Message = '*.png or .svg*' }
        @{ Call = { $toas | Export-PulsePlot absent/k.png }; Id = 'WriteFailed'; Message = '*folder does not exist*' }
        @{
            Call = { $observation | Export-PulsePlot k.png -Kind ErrorCurve }
            Id = 'NoSuchPicture'
            Message = '*can be drawn as PulseStack*'
        }
        @{ Call = { 'text' | Export-PulsePlot k.png }; Id = 'NoSuchPicture'; Message = '*String has no picture*' }
        @{
            Call = { $features | Export-PulsePlot k.png -Kind PulseFit -Pulse 400 }
            Id = 'InvalidSetting'
            Message = '*0 to 399*'
        }
        @{ Call = { $toas | Export-PulsePlot k.png -GroupBy Absent }; Id = 'InvalidSetting'; Message = '*Absent*' }
        @{ Call = { @() | Export-PulsePlot k.png }; Id = 'InputRequired'; Message = '*nothing came*' }
    ) {
        $ErrorActionPreference = 'Stop'
        $Call | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
        Get-ChildItem -Force | Should -BeNullOrEmpty
    }
}

Describe 'Export-PulseReport' {
    It 'prints commands that give <Make> again' -ForEach @(
        @{ Make = { $toas } }
        @{ Make = { $pieces[1] | Measure-PulseToa } }
        @{ Make = { $observation | Measure-ClusterToa -Model $model -Weighting Paper } }
    ) {
        $first = & $Make
        $page = $first | Export-PulseReport "$TestDrive/report.html" -Force -PassThru | Get-Content -Raw
        $again = & ([scriptblock]::Create([Net.WebUtility]::HtmlDecode([regex]::Match($page,
            '(?s)<pre>(.*?)</pre>').Groups[1].Value)))
        foreach ($name in 'Source', 'Mjd', 'Error', 'FormalError') { $again.$name | Should -Be $first.$name }
    }

    It 'reports a merged arrival time' {
        $merged = $pieces | Measure-ClusterToa -Model $model | Merge-ClusterToa
        $merged | Export-PulseReport "$TestDrive/merged.html" -PassThru |
            Should -FileContentMatch ([regex]::Escape($merged.Mjd.ToString('F15', [cultureinfo]::InvariantCulture)))
    }
}
