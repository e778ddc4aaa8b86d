return revoke_share(args.id) or refused('share_not_found')
