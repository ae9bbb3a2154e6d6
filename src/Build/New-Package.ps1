<#
.SYNOPSIS
Packs the built module as PulseStates.<version>.nupkg and, with -Install, installs that for the current user.
#>
param([Parameter(Mandatory)] [string] $Destination, [switch] $Install)

$ErrorActionPreference = 'Stop'
$root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$version = (Import-PowerShellDataFile -LiteralPath "$root/PulseStates.psd1").ModuleVersion
$Destination = [IO.Directory]::CreateDirectory($Destination).FullName
$package = Join-Path $Destination "PulseStates.$version.nupkg"
. "$PSScriptRoot/Notices.ps1"

# Compress-PSResource packs a whole folder, so the module's files are gathered in one of their own.
$scratch = [IO.Directory]::CreateTempSubdirectory('pulsestates-').FullName
try {
    $module = [IO.Directory]::CreateDirectory("$scratch/PulseStates").FullName
    $content = 'PulseStates.psd1', 'README.md', 'bin', 'en-US', 'examples', 'docs'
    Copy-Item -LiteralPath $content.ForEach{ "$root/$_" } -Destination $module -Recurse
    Remove-Item -LiteralPath "$module/bin/PulseStates.xml"
    Get-ThirdPartyNotice $root | Set-Content -LiteralPath "$module/THIRD-PARTY-NOTICES.txt"

    $repository = [IO.Directory]::CreateDirectory("$scratch/repository").FullName
    $packed = Compress-PSResource -Path $module -DestinationPath $repository -PassThru
    [IO.File]::Copy($packed.FullName, $package, $true)
    Write-Host "Wrote $package"

    if ($Install) {
        $name = Split-Path $scratch -Leaf
        Register-PSResourceRepository -Name $name -Uri $repository -Trusted
        try {
            $installed = Install-PSResource PulseStates -Repository $name -Scope CurrentUser -Reinstall -Quiet -PassThru
        }
        finally { Unregister-PSResourceRepository -Name $name }
        Write-Host "Installed PulseStates $version in $($installed.InstalledLocation). Open a new shell to use it."
    }
}
finally {
    Remove-Item -LiteralPath $scratch -Recurse -Force
}
