"""The tools over the Model Context Protocol."""

from importlib.metadata import version

import anyio
from mcp import types
from mcp.server.lowlevel import Server
from mcp.server.stdio import stdio_server

from tripsmith_cli.assistant.desks import Desk
from tripsmith_cli.assistant.tools import TOOLS, call, input_schemas


def serve(desk: Desk) -> None:
    anyio.run(_serve, desk)


async def _serve(desk: Desk) -> None:
    one_at_a_time = anyio.CapacityLimiter(1)  # So that edits apply in the order of their calls.
    tools = [
        types.Tool(
            name=name,
            description=TOOLS[name].description,
            input_schema=dict(schema),
            annotations=types.ToolAnnotations(read_only_hint=TOOLS[name].is_read_only),
        )
        for name, schema in input_schemas().items()
    ]

    async def list_tools(*_: object) -> types.ListToolsResult:
        return types.ListToolsResult(tools=tools)

    async def call_tool(_: object, asked: types.CallToolRequestParams) -> types.CallToolResult:
        text, is_error = await anyio.to_thread.run_sync(
            call, desk, asked.name, asked.arguments or {}, limiter=one_at_a_time
        )
        return types.CallToolResult(content=[types.TextContent(text=text)], is_error=is_error)

    server = Server(
        "tripsmith", version=version("tripsmith"), on_list_tools=list_tools, on_call_tool=call_tool
    )
    async with stdio_server() as (calls, replies):
        await server.run(calls, replies, server.create_initialization_options())
