import asyncio
import os

from ably import AblyRealtime


async def main():
    client = AblyRealtime(os.environ["ABLY_KEY"], endpoint="localhost", client_id="ann")
    channel = client.channels.get("python")
    heard = asyncio.get_running_loop().create_future()

    def on_message(message):
        heard.set_result(message)

    await channel.subscribe(on_message)
    await channel.publish("greeting", "hello")
    assert (await heard).data == "hello"
    assert [message.data for message in (await channel.history()).items] == ["hello"]
    await channel.presence.enter()
    assert [member.client_id for member in await channel.presence.get()] == ["ann"]
    await client.close()


asyncio.run(main())
