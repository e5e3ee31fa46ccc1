"""The names of the steps of RR, and where each of them lives."""

from abc import ABC

from ..engine import contents
from ..engine.patterns import Where
from . import access, channel_changes, ciphering, handovers, measurements, release, user_plane
from .um import Um


class RrSteps(Um, ABC):
    page = access.page
    send_paging = access.send_paging
    expect_connection = access.expect_connection
    enter_new_area = access.enter_new_area
    _serve_access = access.serve_access

    start_ciphering = ciphering.start_ciphering

    modify_mode = channel_changes.modify_mode
    assign = channel_changes.assign
    assign_dead_channel = channel_changes.assign_dead_channel
    hopping_channel = channel_changes.hopping_channel
    redefine_frequencies = channel_changes.redefine_frequencies
    expect_mode = channel_changes.expect_mode

    hand_over = handovers.hand_over
    hand_over_non_synchronised = handovers.hand_over_non_synchronised
    hand_over_unanswered = handovers.hand_over_unanswered

    measurement_reports = measurements.measurement_reports

    expect_through_connected = user_plane.expect_through_connected
    expect_speech_at_once = user_plane.expect_speech_at_once
    expect_speech_resumed = user_plane.expect_speech_resumed
    expect_not_through_connected = user_plane.expect_not_through_connected
    wait_through_connected = user_plane.wait_through_connected
    wait_not_through_connected = user_plane.wait_not_through_connected
    expect_downlink_connected = user_plane.expect_downlink_connected
    expect_uplink_connected = user_plane.expect_uplink_connected
    downlink_connected = user_plane.downlink_connected

    release_channel = release.release_channel
    expect_link_release = release.expect_link_release
    expect_link_release_on_expiry = release.expect_link_release_on_expiry
    stop_transmission = release.stop_transmission
    postamble = release.postamble

    @property
    def declared_classmark(self) -> Where:
        """The pattern of a classmark 2 with the ES IND, power class and A5/1 of the PICS."""
        return contents.declared_classmark(self.profile, self.serving_band)
