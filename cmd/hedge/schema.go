package main

import "github.com/hedgefleet/hedge/fleet/fleetfile"

type schemaCommand struct{}

func (schemaCommand) Help() string {
	return `An editor with a YAML language server completes and checks a fleet file that starts with the second line.

  hedge schema > fleet.schema.json
  # yaml-language-server: $schema=fleet.schema.json`
}

func (schemaCommand) Run(c console) error {
	_, err := c.Out.Write(fleetfile.Schema())
	return err
}
