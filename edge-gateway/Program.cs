using System.CommandLine;

var root = new RootCommand("Publishes EMG samples to an EmgCluster over MQTT.");
return await root.Parse(args).InvokeAsync();
