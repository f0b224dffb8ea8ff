package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
)

type handOutCommand struct {
	Grants    []string `arg:"" sep:"none" name:"ROLE.NAME=FOLDER" help:"A participant, and the folder that is to hold a copy of its credential."`
	Dir       string   `default:"keys" env:"HEDGE_KEYS" help:"The keys folder. What it lacks is made."`
	Fleet     string   `placeholder:"FILE" help:"Make MQTT passwords for this fleet's VDA 5050 vehicles, and copy each with its credential."`
	TokenFile string   `placeholder:"FILE" help:"Keep a secret for the dashboard in this file, and print it."`
	Owner     int      `default:"-1" placeholder:"UID" help:"Give the keys folder and the copies to this user, which takes root."`
}

func (handOutCommand) Help() string {
	return `A container sees all of a volume or none of it, so each needs a volume of its own.

  hedge hand-out robot.ada=/out/ada context.service=/out/context --owner 65532`
}

func (cmd *handOutCommand) Run(c console) error {
	var holders []events.Source
	var folders []string
	for _, grant := range cmd.Grants {
		who, folder, _ := strings.Cut(grant, "=")
		holder, err := broker.ParseIdentity(who)
		if err != nil {
			return err
		}
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return fmt.Errorf("%q names no folder that exists; write ROLE.NAME=FOLDER", grant)
		}
		holders, folders = append(holders, holder), append(folders, folder)
	}
	source := keys.Folder(cmd.Dir)
	if _, err := source.Ensure(nil, holders...); err != nil {
		return err
	}
	if err := cmd.makePasswords(source); err != nil {
		return err
	}
	err := filepath.WalkDir(cmd.Dir, func(path string, _ fs.DirEntry, err error) error { return errors.Join(err, cmd.give(path)) })
	if err != nil {
		return err
	}
	for i, holder := range holders {
		err := cmd.copy(source.CredentialPath(holder), folders[i])
		if password := source.PasswordPath(holder.Name); err == nil && holder.Role == events.RoleRobot {
			if err = cmd.copy(password, folders[i]); errors.Is(err, fs.ErrNotExist) {
				err = nil
			}
		}
		if err != nil {
			return fmt.Errorf("hand out the credential of %s: %w", holder, err)
		}
	}
	if cmd.TokenFile == "" {
		return nil
	}
	token, err := os.ReadFile(cmd.TokenFile)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(token) == 0 {
		token = []byte(rand.Text())
		err = cmd.put(cmd.TokenFile, token)
	}
	if err == nil {
		fmt.Fprintln(c.Out, "The dashboard's token:", printable(string(token)))
	}
	return err
}

func (cmd *handOutCommand) makePasswords(folder keys.Folder) error {
	if cmd.Fleet == "" {
		return nil
	}
	f, err := loadFleet(cmd.Fleet)
	if err == nil {
		_, err = folder.EnsureLogins(logins(f.Config))
	}
	return err
}

func (cmd *handOutCommand) copy(path, folder string) error {
	secret, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return cmd.put(filepath.Join(folder, filepath.Base(path)), secret)
}

// put writes a file that only the owner can read.
func (cmd *handOutCommand) put(path string, secret []byte) error {
	if err := os.WriteFile(path, secret, 0o600); err != nil {
		return err
	}
	return cmd.give(path)
}

func (cmd *handOutCommand) give(path string) error {
	if cmd.Owner < 0 {
		return nil
	}
	return os.Lchown(path, cmd.Owner, cmd.Owner)
}
