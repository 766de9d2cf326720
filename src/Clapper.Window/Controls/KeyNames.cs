using System.Text;
using SDL;
using static SDL.SDL3;

namespace Clapper.Window.Controls;

/// <summary>Names keys as mpv does, in lower case. Shift is part of a character (<c>Q</c>, <c>?</c>) and a prefix otherwise.</summary>
internal static class KeyNames
{
    /// <returns>Null for a key with no name, such as a modifier by itself.</returns>
    public static string? Of(in SDL_KeyboardEvent key)
    {
        var modifiers = key.mod;
        var named = Special(key.key);
        if ((named ?? Character(key.scancode, modifiers)) is not { } name)
        {
            return null;
        }

        return Prefix(SDL_Keymod.SDL_KMOD_CTRL, "ctrl+") + Prefix(SDL_Keymod.SDL_KMOD_ALT, "alt+") + Prefix(SDL_Keymod.SDL_KMOD_GUI, "meta+")
            + (named is null ? "" : Prefix(SDL_Keymod.SDL_KMOD_SHIFT, "shift+")) + name;

        string Prefix(SDL_Keymod modifier, string prefix) => (modifiers & modifier) != 0 ? prefix : "";
    }

    public static string? Of(in SDL_MouseButtonEvent click) => click.Button switch
    {
        SDLButton.SDL_BUTTON_LEFT => click.clicks % 2 == 0 ? "mbtn_left_dbl" : "mbtn_left",
        SDLButton.SDL_BUTTON_MIDDLE => "mbtn_mid",
        SDLButton.SDL_BUTTON_RIGHT => "mbtn_right",
        SDLButton.SDL_BUTTON_X1 => "mbtn_back",
        SDLButton.SDL_BUTTON_X2 => "mbtn_forward",
        _ => null,
    };

    /// <returns>Null until a touchpad's small movements add up to a notch.</returns>
    public static string? Of(in SDL_MouseWheelEvent wheel) => (wheel.integer_x, wheel.integer_y) switch
    {
        (_, > 0) => "wheel_up",
        (_, < 0) => "wheel_down",
        ( > 0, _) => "wheel_right",
        ( < 0, _) => "wheel_left",
        _ => null,
    };

    private static string? Character(SDL_Scancode position, SDL_Keymod modifiers)
    {
        // Caps Lock is left out, so that it does not change what keys do. Codes of keys that type nothing are not runes.
        var code = (uint)SDL_GetKeyFromScancode(position, modifiers & (SDL_Keymod.SDL_KMOD_SHIFT | SDL_Keymod.SDL_KMOD_MODE), false);
        return Rune.TryCreate(code, out var rune) && !Rune.IsControl(rune) ? rune.ToString() : null;
    }

    private static string? Special(SDL_Keycode key) => key switch
    {
        SDL_Keycode.SDLK_SPACE => "space",
        SDL_Keycode.SDLK_LEFT => "left",
        SDL_Keycode.SDLK_RIGHT => "right",
        SDL_Keycode.SDLK_UP => "up",
        SDL_Keycode.SDLK_DOWN => "down",
        SDL_Keycode.SDLK_ESCAPE => "escape",
        SDL_Keycode.SDLK_RETURN or SDL_Keycode.SDLK_KP_ENTER => "enter",
        SDL_Keycode.SDLK_TAB => "tab",
        SDL_Keycode.SDLK_BACKSPACE => "bs",
        SDL_Keycode.SDLK_DELETE => "del",
        SDL_Keycode.SDLK_INSERT => "ins",
        SDL_Keycode.SDLK_HOME => "home",
        SDL_Keycode.SDLK_END => "end",
        SDL_Keycode.SDLK_PAGEUP => "pgup",
        SDL_Keycode.SDLK_PAGEDOWN => "pgdwn",
        SDL_Keycode.SDLK_MEDIA_PLAY or SDL_Keycode.SDLK_MEDIA_PLAY_PAUSE => "playpause",
        SDL_Keycode.SDLK_MEDIA_STOP => "stop",
        SDL_Keycode.SDLK_MEDIA_NEXT_TRACK => "next",
        SDL_Keycode.SDLK_MEDIA_PREVIOUS_TRACK => "prev",
        SDL_Keycode.SDLK_MEDIA_PAUSE => "pause",
        SDL_Keycode.SDLK_MEDIA_FAST_FORWARD => "forward",
        SDL_Keycode.SDLK_MEDIA_REWIND => "rewind",
        SDL_Keycode.SDLK_VOLUMEUP => "volume_up",
        SDL_Keycode.SDLK_VOLUMEDOWN => "volume_down",
        SDL_Keycode.SDLK_MUTE => "mute",
        SDL_Keycode.SDLK_KP_MULTIPLY => "*",
        SDL_Keycode.SDLK_KP_DIVIDE => "/",
        SDL_Keycode.SDLK_KP_PLUS => "+",
        SDL_Keycode.SDLK_KP_MINUS => "-",
        SDL_Keycode.SDLK_KP_0 => "kp0",
        >= SDL_Keycode.SDLK_KP_1 and <= SDL_Keycode.SDLK_KP_9 => $"kp{key - SDL_Keycode.SDLK_KP_1 + 1}",
        >= SDL_Keycode.SDLK_F1 and <= SDL_Keycode.SDLK_F12 => $"f{key - SDL_Keycode.SDLK_F1 + 1}",
        _ => null,
    };
}
