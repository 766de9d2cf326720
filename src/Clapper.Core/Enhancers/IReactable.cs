using System.Text.Json.Nodes;

namespace Clapper;

/// <summary>
/// Follows one player, and may act on it. Every callback is optional. They come one at a time and in order; one
/// that is <c>async void</c> is awaited before the next.
/// </summary>
public interface IReactable : IEnhancer
{
    /// <summary>The properties are set and the player is there. It comes first, and is the place to start a service.</summary>
    void PlayerAttached() { }

    void StateChanged(PlayerState state) { }

    /// <summary>Every 100 ms while playing. Of those that come in a row, a slow enhancer gets only the newest.</summary>
    void PositionChanged(TimeSpan position) { }

    void SpeedChanged(double speed) { }

    void VolumeChanged(double volume) { }

    void MuteChanged(bool mute) { }

    /// <summary>The item has opened and is about to be heard. Not called for one that is only selected.</summary>
    void PlayedItemChanged(MediaItem item) { }

    void ItemUpdated(MediaItem item, ItemUpdatedFlags flags) { }

    void QueueItemAdded(MediaItem item, int index) { }

    void QueueItemRemoved(MediaItem item, int index) { }

    void QueueItemRepositioned(int before, int after) { }

    void QueueCleared() { }

    void QueueProgressionChanged(QueueProgressionMode mode) { }

    void MessageReceived(Message message) { }

    void SeekDone() { }

    /// <summary>The last item has ended, and the progression mode names no other.</summary>
    void QueueEnded() { }

    /// <summary>An item could not be opened, or failed while playing.</summary>
    void ItemFailed(MediaItem item, string message) { }

    /// <summary>A property of the player or its queue has changed that has no callback of its own.</summary>
    /// <param name="name">In snake case, as in <c>audio_offset</c> or <c>current_index</c>.</param>
    /// <param name="value">For a list of streams, the index of the current one.</param>
    void PlayerPropertyChanged(string name, object? value) { }

    /// <summary>The whole item is in this file now, which is also its cache location.</summary>
    void DownloadComplete(MediaItem item, string location) { }

    /// <summary>FFmpeg has no decoder for a stream that was to be played.</summary>
    /// <param name="codec">Such as <c>avs2 video</c>.</param>
    void MissingPlugin(string codec) { }

    /// <summary>Something went wrong, and playback goes on.</summary>
    void PlaybackWarning(string message) { }

    /// <summary>Before a reload: whatever the next version should be given.</summary>
    JsonNode? SaveState() => null;

    /// <summary>After a reload, before any event, if the last version saved something.</summary>
    void RestoreState(JsonNode state) { }
}
