# Writes help topics as MAML, the format that Get-Help reads.

function ConvertTo-XmlText([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-MamlParagraph([string[]] $Text) {
    -join $Text.ForEach{ "<maml:para>$(ConvertTo-XmlText $_.Replace('`', ''))</maml:para>" }
}

function ConvertTo-MamlType([string] $Name) { "<dev:type><maml:name>$(ConvertTo-XmlText $Name)</maml:name></dev:type>" }

function ConvertTo-MamlValueGroup([string[]] $Value) {
    if (-not $Value) { return }
    $items = $Value.ForEach{
        "<command:parameterValue required='false' variableLength='false'>$_</command:parameterValue>"
    }
    "<command:parameterValueGroup>$(-join $items)</command:parameterValueGroup>"
}

function ConvertTo-MamlParameter([hashtable] $Parameter) {
    $required = "$($Parameter.Required)".ToLower()
    $globbing = "$($Parameter.Wildcards)".ToLower()
    $pipeline = $Parameter.Pipeline ? "True ($($Parameter.Pipeline -join ', '))" : 'False'
    $aliases = $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
    $default = $Parameter.Default ? $Parameter.Default : 'None'
    $value = "<command:parameterValue required='true'>$(ConvertTo-XmlText $Parameter.Type)</command:parameterValue>"
    @"
<command:parameter required='$required' globbing='$globbing'
    pipelineInput='$pipeline' position='$($Parameter.Position)' aliases='$aliases'>
  <maml:name>$($Parameter.Name)</maml:name>
  <maml:description>$(ConvertTo-MamlParagraph $Parameter.Text)</maml:description>
  $(ConvertTo-MamlValueGroup $Parameter.Values)
  $($Parameter.IsSwitch ? '' : $value)
  $(ConvertTo-MamlType $Parameter.Type)
  <dev:defaultValue>$(ConvertTo-XmlText $default)</dev:defaultValue>
</command:parameter>
"@
}

function ConvertTo-MamlExample([hashtable] $Example, [int] $Number) {
    $title = "<maml:title>---------- Example $Number ----------</maml:title>"
    $code = "<dev:code>$(ConvertTo-XmlText $Example.Code)</dev:code>"
    $remarks = "<dev:remarks>$(ConvertTo-MamlParagraph $Example.Text)<maml:para /></dev:remarks>"
    "<command:example>$title$code$remarks</command:example>"
}

function ConvertTo-MamlCommand([hashtable] $Topic) {
    $verb, $noun = $Topic.Name -split '-'
    $syntax = foreach ($set in $Topic.Sets) {
        $parameters = $set.ForEach{ ConvertTo-MamlParameter $_ }
        "<command:syntaxItem><maml:name>$($Topic.Name)</maml:name>$parameters</command:syntaxItem>"
    }
    $inputs = $Topic.Inputs.ForEach{ "<command:inputType>$(ConvertTo-MamlType $_)</command:inputType>" }
    $outputs = $Topic.Outputs.ForEach{ "<command:returnValue>$(ConvertTo-MamlType $_)</command:returnValue>" }
    $examples = for ($i = 0; $i -lt $Topic.Examples.Count; $i++) { ConvertTo-MamlExample $Topic.Examples[$i] ($i + 1) }
    $link = '<maml:navigationLink><maml:linkText>about_PulseStates</maml:linkText><maml:uri /></maml:navigationLink>'
    @"
<command:command xmlns:maml='http://schemas.microsoft.com/maml/2004/10'
    xmlns:dev='http://schemas.microsoft.com/maml/dev/2004/10'
    xmlns:command='http://schemas.microsoft.com/maml/dev/command/2004/10'>
  <command:details>
    <command:name>$($Topic.Name)</command:name><command:verb>$verb</command:verb><command:noun>$noun</command:noun>
    <maml:description>$(ConvertTo-MamlParagraph $Topic.Synopsis)</maml:description>
  </command:details>
  <maml:description>$(ConvertTo-MamlParagraph $Topic.Description)</maml:description>
  <command:syntax>$syntax</command:syntax>
  <command:parameters>$($Topic.Parameters.ForEach{ ConvertTo-MamlParameter $_ })</command:parameters>
  <command:inputTypes>$inputs</command:inputTypes>
  <command:returnValues>$outputs</command:returnValues>
  <command:examples>$examples</command:examples>
  <command:relatedLinks>$link</command:relatedLinks>
</command:command>
"@
}

function ConvertTo-Maml([hashtable[]] $Topics) {
    @"
<?xml version='1.0' encoding='utf-8'?>
<helpItems schema='maml' xmlns='http://msh'>
$($Topics.ForEach{ ConvertTo-MamlCommand $_ })
</helpItems>

"@
}
