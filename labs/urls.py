from django.contrib.auth import views as auth
from django.urls import URLPattern, URLResolver, include, path

from labs.views import (
    accounts,
    campaigns,
    entries,
    invitations,
    invitees,
    labs,
    participants,
    plans,
    removal,
    specimens,
    tokens,
)

of_an_account = [
    path("", accounts.account, name="account"),
    path("password/", accounts.change_password, name="change-password"),
    path("close/", removal.close_account, name="close-account"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<uuid:token_id>/revoke/", tokens.revoke_token, name="revoke-token"),
]
of_a_lab = [
    path("", labs.lab, name="lab"),
    path("name/", labs.rename, name="rename-lab"),
    path("members/invite/", invitations.invite_member, name="invite-member"),
    path("members/<uuid:user_id>/remove/", labs.remove_member, name="remove-member"),
    path("instruments/new/", labs.add_instrument, name="add-instrument"),
    path("instruments/<uuid:instrument_id>/", labs.instrument, name="instrument"),
    path(
        "instruments/<uuid:instrument_id>/delete/", labs.delete_instrument, name="delete-instrument"
    ),
]
of_a_plan = [
    path("details/", plans.details, name="edit-details"),
    path("instructions/", plans.instructions, name="edit-instructions"),
    path("method/", plans.method, name="edit-method"),
    path("conditions/new/", plans.add_conditions, name="add-conditions"),
    path("conditions/<uuid:condition_id>/delete/", plans.delete_condition, name="delete-condition"),
    path("samples/new/", plans.add_sample, name="add-sample"),
    path("samples/<uuid:sample_id>/", plans.sample, name="edit-sample"),
    path("samples/<uuid:sample_id>/material/", plans.material, name="edit-material"),
    path("samples/<uuid:sample_id>/delete/", plans.delete_sample, name="delete-sample"),
]
of_participants = [
    path("", participants.participants, name="participants"),
    path("invite/", invitations.invite_lab, name="invite-lab"),
    path("add/", participants.add_known_lab, name="add-known-lab"),
    path("new/", participants.add_labs, name="add-labs"),
    path("<uuid:participation_id>/", entries.of_lab, name="lab-entries"),
    path(
        "<uuid:participation_id>/invite/",
        invitations.invite_first_member,
        name="invite-first-member",
    ),
    path("<uuid:participation_id>/bring-back/", participants.bring_back, name="bring-back-lab"),
    path("<uuid:participation_id>/deadline/", participants.extend, name="extend-deadline"),
    path("<uuid:participation_id>/remove/", participants.take_out, name="remove-lab"),
    path("coordinators/invite/", invitations.invite_coordinator, name="invite-coordinator"),
    path("coordinators/<uuid:user_id>/remove/", participants.relieve, name="remove-coordinator"),
]
of_entries = [
    path("", entries.entries, name="entries"),
    path("<uuid:entry_id>/", entries.change, name="edit-entry"),
    path("<uuid:entry_id>/count/", entries.count, name="count-entry"),
    path("<uuid:entry_id>/delete/", entries.delete, name="delete-entry"),
    path("of/<uuid:lab_id>/new/", entries.add, name="add-entry"),
    path("of/<uuid:lab_id>/consent/", entries.consent, name="consent"),
]
of_a_campaign: list[URLPattern | URLResolver] = [
    path("", campaigns.campaign, name="campaign"),
    path("open/", campaigns.open_, name="open-campaign"),
    path("close/", campaigns.close, name="close-campaign"),
    path("delete/", removal.delete_campaign, name="delete-campaign"),
    path("lock/", entries.lock, name="lock-entries"),
    path("audit-trail/", campaigns.audit_trail, name="audit-trail"),
    path("plan/", include(of_a_plan)),
    path("participants/", include(of_participants)),
    path("entries/", include(of_entries)),
    path("specimens/", specimens.specimens, name="specimens"),
    path("specimens/new/", specimens.add, name="add-specimens"),
    path("specimens/hand-over/", specimens.hand_over, name="hand-over"),
    path("specimens/<uuid:specimen_id>/delete/", specimens.delete, name="delete-specimen"),
]

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="login"),
    path("sign-out/", auth.LogoutView.as_view(), name="logout"),
    path("reset/", accounts.ask_for_reset, name="password_reset"),
    path(
        "reset/<uidb64>/<token>/", accounts.SetNewPassword.as_view(), name="password_reset_confirm"
    ),
    path("join/<str:secret>/", invitees.join, name="join"),
    path("invitations/<uuid:invitation_id>/renew/", invitations.renew, name="renew-invitation"),
    path("invitations/<uuid:invitation_id>/revoke/", invitations.revoke, name="revoke-invitation"),
    path("account/", include(of_an_account)),
    path("labs/<uuid:lab_id>/", include(of_a_lab)),
    path("new-campaign/", campaigns.new, name="new-campaign"),
    path("campaigns/<slug:slug>/", include(of_a_campaign)),
    path("api/v1/campaigns/", include("labs.api.urls")),
]
