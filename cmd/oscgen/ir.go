package main

type irCommand struct {
	problemFlags
	outFlag
	unusedThreads
	unusedSeed
	JSON bool   `name:"json" hidden:""`
	To   string `enum:"dimod,lp," default:"" placeholder:"FORMAT" help:"Write the model for another solver instead: dimod (JSON) or lp (CPLEX LP)."`
}

func (*irCommand) Help() string {
	return `Every command reads this form back. It holds the network and its schedule, but not the problem, so its answers are states and energies.

    oscgen ir clique.toml > clique.json
    oscgen spice clique.json > net.cir
    oscgen ir clique.toml --to lp > clique.lp`
}

func (i *irCommand) Run(c *console) error {
	if i.To != "" {
		return i.export(c)
	}
	j, err := i.encode(c)
	if err != nil {
		return err
	}
	return i.write(c, j.Network.WriteJSON)
}

func (i *irCommand) export(c *console) error {
	instance, err := i.load(c)
	if err != nil {
		return err
	}
	write, notes, err := instance.Export(i.To)
	if err != nil {
		return i.encodingError(err)
	}
	for _, note := range notes {
		c.notef("%s", note)
	}
	return i.write(c, write)
}
