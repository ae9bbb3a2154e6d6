# Writes help topics as MAML, the format that Get-Help reads.

function ConvertTo-XmlText([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-MamlParagraph([string[]] $Text) {
    -join $Text.ForEach{ "<maml:para>$(ConvertTo-XmlText $_.Replace('`', ''))</maml:para>" }
}

function ConvertTo-MamlParameter([hashtable] $Parameter) {
    $values = -join $Parameter.Values.ForEach{ "<command:parameterValue required='false' variableLength='false'>$_</command:parameterValue>" }
    $pipeline = $Parameter.Pipeline ? "True ($($Parameter.Pipeline -join ', '))" : 'False'
    @"
<command:parameter required='$("$($Parameter.Required)".ToLower())' globbing='$("$($Parameter.Wildcards)".ToLower())'
    pipelineInput='$pipeline' position='$($Parameter.Position)' aliases='$($Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none')'>
  <maml:name>$($Parameter.Name)</maml:name>
  <maml:description>$(ConvertTo-MamlParagraph $Parameter.Text)</maml:description>
  $(if ($values) { "<command:parameterValueGroup>$values</command:parameterValueGroup>" })
  $(if (-not $Parameter.IsSwitch) { "<command:parameterValue required='true'>$(ConvertTo-XmlText $Parameter.Type)</command:parameterValue>" })
  <dev:type><maml:name>$(ConvertTo-XmlText $Parameter.Type)</maml:name></dev:type>
  <dev:defaultValue>$(ConvertTo-XmlText ($Parameter.Default ? $Parameter.Default : 'None'))</dev:defaultValue>
</command:parameter>
"@
}

function ConvertTo-MamlCommand([hashtable] $Topic) {
    $verb, $noun = $Topic.Name -split '-'
    $syntax = foreach ($set in $Topic.Sets) {
        "<command:syntaxItem><maml:name>$($Topic.Name)</maml:name>$($set.ForEach{ ConvertTo-MamlParameter $_ })</command:syntaxItem>"
    }
    $number = 0
    $examples = foreach ($example in $Topic.Examples) {
        "<command:example><maml:title>---------- Example $((++$number)) ----------</maml:title><dev:code>$(ConvertTo-XmlText $example.Code)</dev:code>" +
        "<dev:remarks>$(ConvertTo-MamlParagraph $example.Text)<maml:para /></dev:remarks></command:example>"
    }
    $typeList = { param($Element, $Names) $Names.ForEach{ "<command:$Element><dev:type><maml:name>$_</maml:name></dev:type></command:$Element>" } }
    @"
<command:command xmlns:maml='http://schemas.microsoft.com/maml/2004/10' xmlns:dev='http://schemas.microsoft.com/maml/dev/2004/10'
    xmlns:command='http://schemas.microsoft.com/maml/dev/command/2004/10'>
  <command:details>
    <command:name>$($Topic.Name)</command:name><command:verb>$verb</command:verb><command:noun>$noun</command:noun>
    <maml:description>$(ConvertTo-MamlParagraph $Topic.Synopsis)</maml:description>
  </command:details>
  <maml:description>$(ConvertTo-MamlParagraph $Topic.Description)</maml:description>
  <command:syntax>$syntax</command:syntax>
  <command:parameters>$($Topic.Parameters.ForEach{ ConvertTo-MamlParameter $_ })</command:parameters>
  <command:inputTypes>$(& $typeList inputType $Topic.Inputs)</command:inputTypes>
  <command:returnValues>$(& $typeList returnValue $Topic.Outputs)</command:returnValues>
  <command:examples>$examples</command:examples>
  <command:relatedLinks><maml:navigationLink><maml:linkText>about_PulseStates</maml:linkText><maml:uri /></maml:navigationLink></command:relatedLinks>
</command:command>
"@
}

function ConvertTo-Maml([hashtable[]] $Topics) {
    "<?xml version='1.0' encoding='utf-8'?>`n<helpItems schema='maml' xmlns='http://msh'>`n$($Topics.ForEach{ ConvertTo-MamlCommand $_ })`n</helpItems>`n"
}
