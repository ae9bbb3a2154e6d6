BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $mean = New-PulseSimulation -PulseCount 50 -ChannelCount 1 | Get-PulseProfile
}

Describe 'Show-PulsePlot' {
    It 'gives plain lines that fit 80 by 24 when it is redirected' {
        $mean | Show-PulsePlot -Title Mine > "$TestDrive/plot.txt"
        $lines = Get-Content "$TestDrive/plot.txt"
        $lines.Count | Should -Be 23
        ($lines | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
        $lines[0].Trim() | Should -Be Mine
        "$lines" | Should -Not -Match "`e"
    }

    It 'takes a size' {
        $lines = $mean | Show-PulsePlot -Width 50 -Height 12
        $lines.Count | Should -Be 12
        ($lines | Measure-Object Length -Maximum).Maximum | Should -Be 50
    }

    It 'gives an image as one string when it is asked for and captured' {
        $mean | Show-PulsePlot -Graphics Sixel | Should -Match "^`eP.*`e\\$"
    }

    It 'refuses <Call> with <Id>' -ForEach @(
        @{ Call = { 'text' | Show-PulsePlot }; Id = 'NoSuchPicture' }
        @{ Call = { $mean | Show-PulsePlot -Kind Polarization }; Id = 'NoSuchPicture' }
        @{ Call = { $mean | Show-PulsePlot -NoColor -Graphics Kitty }; Id = 'InvalidSetting' }
        @{ Call = { @() | Show-PulsePlot }; Id = 'InputRequired' }
    ) {
        $ErrorActionPreference = 'Stop'
        $Call | Should -Throw -ErrorId "$Id,*"
    }
}
