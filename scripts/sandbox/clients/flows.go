package main

import (
	"context"
	"log"
	"os"

	"github.com/ably/ably-go/ably"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	ctx := context.Background()
	client, err := ably.NewRealtime(ably.WithKey(os.Getenv("ABLY_KEY")), ably.WithEndpoint("localhost"))
	check(err)
	defer client.Close()
	channel := client.Channels.Get("go")
	heard := make(chan *ably.Message, 1)
	_, err = channel.SubscribeAll(ctx, func(message *ably.Message) { heard <- message })
	check(err)
	check(channel.Publish(ctx, "greeting", "hello"))
	history, err := channel.History().Items(ctx)
	check(err)
	if (<-heard).Data != "hello" || !history.Next(ctx) || history.Item().Data != "hello" {
		log.Fatal("the message was not delivered and kept")
	}
}
