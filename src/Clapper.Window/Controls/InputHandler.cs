using System.Drawing;
using SDL;

namespace Clapper.Window.Controls;

/// <summary>Turns a window's keys, mouse and drops into its events. Only the display thread uses it.</summary>
internal sealed class InputHandler(SeekBar bar, IWindowEvents events)
{
    private readonly List<string> _dropped = [];

    /// <param name="density">The pixels in one of the window's units, in which the mouse is reported.</param>
    public void Handle(in SDL_Event input, float density)
    {
        switch (input.Type)
        {
            case SDL_EventType.SDL_EVENT_KEY_DOWN when KeyNames.Of(input.key) is { } name:
                events.KeyPressed(name, input.key.repeat);
                break;
            case SDL_EventType.SDL_EVENT_MOUSE_MOTION when (input.motion.xrel, input.motion.yrel) != (0, 0):
                // A window that opens under a resting mouse gets a motion of no length.
                bar.Move(At(input.motion.x, input.motion.y));
                break;
            case SDL_EventType.SDL_EVENT_WINDOW_MOUSE_LEAVE:
                bar.Leave();
                break;
            case SDL_EventType.SDL_EVENT_MOUSE_BUTTON_DOWN:
                if ((input.button.Button != SDLButton.SDL_BUTTON_LEFT || !bar.Press(At(input.button.x, input.button.y))) && KeyNames.Of(input.button) is { } button)
                {
                    events.KeyPressed(button, repeated: false);
                }

                break;
            case SDL_EventType.SDL_EVENT_MOUSE_BUTTON_UP when input.button.Button == SDLButton.SDL_BUTTON_LEFT:
                bar.Release(At(input.button.x, input.button.y));
                break;
            case SDL_EventType.SDL_EVENT_MOUSE_WHEEL when KeyNames.Of(input.wheel) is { } direction:
                events.KeyPressed(direction, repeated: false);
                break;
            case SDL_EventType.SDL_EVENT_DROP_FILE or SDL_EventType.SDL_EVENT_DROP_TEXT when input.drop.GetData() is { } text && !string.IsNullOrWhiteSpace(text):
                // A file's name may well begin or end with a space.
                _dropped.Add(input.Type == SDL_EventType.SDL_EVENT_DROP_FILE ? text : text.Trim());
                break;
            case SDL_EventType.SDL_EVENT_DROP_COMPLETE when _dropped.Count > 0:
                string[] all = [.. _dropped];
                _dropped.Clear();
                events.Dropped(all);
                break;
        }

        Point At(float x, float y) => new((int)(x * density), (int)(y * density));
    }
}
