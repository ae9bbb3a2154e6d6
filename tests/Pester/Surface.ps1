# Lists the public surface of the imported module, one fact to a line. A release's list is kept in tests/Fixtures:
#   Import-Module ./PulseStates.psd1; . tests/Pester/Surface.ps1; Get-PublicSurface | Set-Content surface.txt
# Error ids and recipe keys cannot be had by reflection, and have lists of their own beside it.

$CommonParameter = [Management.Automation.Cmdlet]::CommonParameters

function Get-CmdletSurface([Management.Automation.CmdletInfo] $Cmdlet) {
    "cmdlet $Cmdlet"
    $Cmdlet.OutputType.ForEach{ "output $Cmdlet $($_.Name)" }
    foreach ($parameter in $Cmdlet.Parameters.Values.Where{ $_.Name -notin $CommonParameter } | Sort-Object Name) {
        $subject = "$Cmdlet $($parameter.Name)"
        "parameter $subject $($parameter.ParameterType)"
        $parameter.Aliases.ForEach{ "alias $subject $_" }
        $uses = $parameter.ParameterSets.Values
        $uses.Position.Where{ $_ -ge 0 } | Sort-Object -Unique | ForEach-Object { "position $subject $_" }
        if ($uses.ValueFromPipeline -contains $true) { "piped $subject ByValue" }
        if ($uses.ValueFromPipelineByPropertyName -contains $true) { "piped $subject ByPropertyName" }
        foreach ($range in $parameter.Attributes.Where{ $_ -is [ValidateRange] }) {
            "range $subject $($range.MinRange) $($range.MaxRange)"
        }
    }

    # The parameters that may stand together in one call; ! marks those that must be given.
    foreach ($set in $Cmdlet.ParameterSets) {
        $own = $set.Parameters.Where{ $_.Name -notin $CommonParameter } | Sort-Object Name
        "call $Cmdlet $($own.ForEach{ $_.Name + ($_.IsMandatory ? '!' : '') })"
    }
}

function Get-TypeSurface([type] $Type) {
    "type $Type"
    if ($Type.IsEnum) {
        return [enum]::GetNames($Type).ForEach{ "value $Type $_ $([int][enum]::Parse($Type, $_))" }
    }

    for ($base = $Type.BaseType; $base -and $base -ne [object]; $base = $base.BaseType) { "base $Type $base" }
    $members = $Type.GetMembers().Where{ $_.DeclaringType.Assembly -eq $Type.Assembly }
    foreach ($member in $members | Sort-Object Name) {
        if ($member -is [Reflection.PropertyInfo]) { "property $Type $($member.Name) $($member.PropertyType)" }
        elseif ($member -is [Reflection.FieldInfo]) { "constant $Type $($member.Name) $($member.GetValue($null))" }
        elseif ($member -is [Reflection.MethodInfo] -and
            $member.Name -notmatch '^(get_|set_|op_|<|Equals|GetHashCode)') {
            "method $Type $($member.Name)($($member.GetParameters().ParameterType -join ',')) $($member.ReturnType)"
        }
    }
}

function Get-PublicSurface {
    Get-Command -Module PulseStates -CommandType Cmdlet | Sort-Object Name | ForEach-Object { Get-CmdletSurface $_ }
    [PulseStates.PulseToa].Assembly.GetExportedTypes() | Sort-Object FullName | ForEach-Object { Get-TypeSurface $_ }
}
